# mypy: disable-error-code="empty-body"
"""What every costs part does. Moves are legal, and an unplaced event costs nothing."""

from typing import Any

from etp_exp.compiled.jit import generic
from etp_exp.search.moves.move import Move

Costs = Any


@generic
def change(costs: Costs, move: Move) -> int:
    """The change of cost that the prepared move would make."""


@generic
def commit(costs: Costs, move: Move) -> None:
    """Bring the tables, if the part has any, up to date with the move."""
