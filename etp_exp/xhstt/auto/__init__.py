"""The search that `auto` runs on XHSTT. docs/algorithms/auto_xhstt.md describes it."""

from etp_exp.xhstt.auto.stage import GuidedAnnealing

__all__ = ["GuidedAnnealing"]
