"""The parts of `auto` that an ablation can leave out."""

from typing import Literal

Ingredient = Literal[
    "tables",  # the fast searches: what is left is plain annealing on random moves
    "relaxation",  # unplaced events, or clashing exams, at a price
    "thinning",  # fewer visits to the events that move most
    "chains",  # Kempe chains, and swaps of whole periods; exams have neither
    "hot_start",  # for tight post-enrolment: more heat and unplaced events, less reinforcement
    "reinforcement",  # for post-enrolment: a discount on an event's recent periods
    "kicks",  # for exams
    "race",  # for curricula, and long runs on exams
    "pushes",  # for curricula: a lecture takes the room of another, which finds a free one
    "periods_first",  # for curricula: the periods are annealed without rooms
]
Without = tuple[Ingredient, ...]
