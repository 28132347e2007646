"""The parts of `auto` that an ablation can leave out, and the settings that switch each one off."""

from typing import Any, Literal

Ingredient = Literal[
    "tables",  # the fast searches: what is left is plain annealing on random moves
    "relaxation",  # unplaced events, or clashing exams, at a price
    "reinforcement",  # for post-enrolment: a discount on an event's recent periods
    "affinity",  # for post-enrolment: a discount for alternatives that share a period
    "thinning",  # fewer visits to the events that move most
    "chains",  # Kempe chains, and swaps of whole periods; exams have neither
    "hot_start",  # for post-enrolment: the settings for tight problems
    "kicks",  # for exams
    "race",  # for curricula
    "pushes",  # for curricula: a lecture takes the room of another, which finds a free one
    "periods_first",  # for curricula: the periods are annealed without rooms
]

SWITCHED_OFF: dict[Ingredient, dict[str, dict[str, Any]]] = {
    "tables": {},  # `Auto` itself then passes the fast searches over
    "relaxation": {
        "post_enrolment": {"unplaced": 0.0},
        "exams": {"clashes": False},
        "schools": {"unplaced": 0.0},
    },
    "reinforcement": {
        "feasibility": {"reinforcement": 0.0},
        "post_enrolment": {"reinforcement": 0.0},
    },
    "affinity": {"post_enrolment": {"affinity": 0.0}},
    "thinning": {
        "feasibility": {"thinning": 0.0},
        "post_enrolment": {"thinning": 0.0},
        "exams": {"thinning": 0.0},
    },
    "chains": {
        "post_enrolment": {"chains": 0.0, "period_swaps": 0.0},
        "curricula": {"chains": 0.0},
        "chain_moves": {"chains": 0.0},
    },
    "hot_start": {
        "post_enrolment": {"tight_unplaced": 1.0, "tight_chains": 1.0, "tight_reinforcement": 1.0}
    },
    "kicks": {"exams": {"kicks": 0}},
    "race": {"curricula": {"most_racers": 0}},
    "pushes": {"curricula": {"pushes": False}},
    "periods_first": {"curricula": {"periods_first": False}},
}
