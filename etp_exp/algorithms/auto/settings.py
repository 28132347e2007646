"""The settings of each of `auto`'s searches. docs/algorithms/auto.md shows them in their places.

A phase's *share* is of the budget that remains when it starts.
"""

from dataclasses import dataclass

from etp_exp.config.validation import Count, Fraction, Natural, NotNegative, Positive, Share
from etp_exp.solver.settings import Settings


@dataclass(frozen=True)
class FeasibilitySettings(Settings):
    """The search for a first feasible timetable. An unplaced event costs about 1."""

    first_tabu_share: Fraction = 0.005  # each later spell of tabu search is twice as long
    few_unplaced: Share = 0.15  # below this share of the events, each spell must halve them
    short_share: Fraction = 0.04  # of the first, short cooling
    hot: Positive = 0.33  # the first temperature of a cooling by sweeps
    cold: Positive = 0.1  # its last, and that of the quench
    chain_hot: Positive = 0.19  # the first temperature of a cooling by chain moves
    chain_cold: Positive = 0.125  # its last
    unplacings: NotNegative = 0.15  # tries to unplace an event, for each event in a visited period
    insertions: Share = 0.3  # the share of visits that go to an unplaced event
    by_conflicts: Share = 0.45  # the share of an event's price that follows its conflicts
    price_growth: NotNegative = 7.0  # for an event that stays out for a whole cooling
    reinforcement: NotNegative = 1.5  # the discount on an event's usual period, in temperatures
    memory: Positive = 3000  # the trials for each event in which that discount fades
    thinning: Share = 0.4  # the share of events, those that move most, that are visited less
    quench_trials: Natural = 500  # for each event, in the cold spell before the chain coolings
    surcharge: NotNegative = 0.002  # on an unplaced event, each time that a chain cooling draws it


@dataclass(frozen=True)
class PostEnrolmentSettings(Settings):
    """The annealing of post-enrolment problems. A *unit* is the mean size of an event."""

    # The division of the budget
    brief_share: Fraction = 0.013  # of the first random walk, of the pilot, and of the polish
    short_share: Fraction = 0.03  # of each of the first two steered coolings
    nearly_solved: NotNegative = 6  # times the least weight: at such a cost, coolings stay short
    lengthening: Positive = 1.15  # each is then so many times as long as the one before

    # The temperature
    first_overlap: Fraction = 0.3  # the thermostat aims at this when a cooling starts,
    last_overlap: Fraction = 0.89  # and at this when its open part ends
    cooling_speed: Positive = 3.2  # how fast the thermostat follows, downwards
    heating_speed: NotNegative = 1.8  # and upwards
    patience: Positive = 0.15  # a cooling that is frozen for this share of its open part ends
    open_share: Fraction = 0.79  # of a cooling
    polishing: Positive = 0.04  # the polish's first temperature, in units
    coolest_open: Positive = 0.22  # the thermostat's lowest, as a multiple of the least weight
    frozen: Positive = 0.1  # the last temperature, in the same measure

    # Unplaced events
    unplaced: Share = 0.007  # the share of events that the price is steered to keep out
    tapering_share: Fraction = 0.38  # of the open part: at its end, that share falls to 0
    by_size: Share = 0.6  # the share of an event's price that follows its size
    closing_growth: NotNegative = 8.0  # the logarithm of the price's rise while a cooling closes

    # Moves
    insertions: Share = 0.4  # the share of visits that go to an unplaced event
    unplacings: NotNegative = 0.3  # tries to unplace an event, for each event in a visited period
    chains: NotNegative = 0.25  # Kempe chains, for each event that has no swap into that period
    period_swaps: NotNegative = 0.05  # swaps of two whole periods, for each visit
    thinning: Share = 0.4  # the share of events, those that move most, that are visited less

    # Discounts, in temperatures
    reinforcement: NotNegative = 1.3  # on the period that an event has been in all the time
    memory: Positive = 6000  # the trials for each event in which that discount fades
    affinity: NotNegative = 0.75  # for each unit of affinity between two events of a period

    # Factors for a tight problem
    tight_unplaced: Positive = 5.0
    tight_chains: Positive = 3.0
    tight_reinforcement: Positive = 0.7  # its square applies to the memory


@dataclass(frozen=True)
class ExamSettings(Settings):
    """The annealing of exams. An exam's *weight* is what it costs in a random timetable."""

    pilot_share: Fraction = 0.05
    polish_share: Fraction = 0.01
    hot: Positive = 0.3  # the first temperature, as a multiple of a typical exam's weight
    frozen: Positive = 0.4  # the last, as a multiple of the least cost that two exams can have

    # How the main cooling shares its time between the temperatures
    best_overlap: Fraction = 0.38  # the pilot's overlap at the temperature that is worth most
    sharpness: Positive = 2.5  # the higher, the less any other overlap is worth
    coldness: NotNegative = 0.25  # the worth is divided by this power of the temperature
    least_time: Positive = 0.035  # what any temperature gets, as a share of the most that one gets

    # Clashes
    clashes: bool = True  # whether exams may clash at all
    lighter_weight: NotNegative = 0.18  # a pair's first penalty is this times its lesser weight,
    mean_weight: NotNegative = 0.035  # plus this times the mean weight of all exams
    growth: NotNegative = 115  # the logarithm of the rise of a clash that lasts a whole cooling
    closing_start: Fraction = 0.62  # from this point of a cooling on, all penalties rise
    closing_share: Fraction = 0.18  # over this share of the cooling,
    closing_factor: Positive = 15  # to this multiple of their first value

    # Moves
    kicks: Natural = 14  # the neighbours that a visit tries to kick
    rooms: Share = 0.05  # the share of visits that try another room
    thinning: Share = 0.9  # an exam that stays put in fewer of its visits is visited less


@dataclass(frozen=True)
class CurriculaSettings(Settings):
    """The annealing of curricula. A *unit* is what a lecture's period costs at random."""

    placing_share: Fraction = 0.5  # the most that the search for a feasible timetable gets
    periods_first: bool = True  # whether the periods are annealed without rooms, where they can be
    pilot_share: Fraction = 0.02
    race_share: Fraction = 0.33
    racer_trials: Positive = 70  # the least for one racer, over the square of the lectures
    most_racers: Natural = 16
    main_share: Fraction = 0.8  # what it leaves is for the rooms

    hot: Positive = 1.2  # the first temperature without rooms, in units
    reheated: Positive = 0.5  # that after a race, or with rooms
    warm: Positive = 0.1  # where the slow part of a cooling ends
    share_until_warm: Fraction = 0.9  # of a cooling without rooms
    share_with_rooms: Fraction = 0.65  # the same, of a cooling with rooms
    settled: Positive = 0.16  # the periods' last temperature, times the least weight of a day term
    rooms_melt: Positive = 0.26  # the rooms' first temperature, times the least weight of any term
    frozen: Positive = 0.11  # their last, in the same measure

    # Lecture moves
    chains: Share = 0.5  # the share of Kempe chains; with 0, the search without rooms has none
    keep_rooms: Share = 0.12  # the share of those in which the lectures keep their rooms
    longest_chain: Count = 12
    rooms: Share = 0.06  # the share of moves that only change rooms
    displace: Share = 0.7  # the share of transfers that swap with the lecture in a suitable room
    pushes: bool = True  # whether a lecture may push another out of its room


@dataclass(frozen=True)
class SchoolSettings(Settings):
    """The annealing of schools. A *rise* is what a move that was turned down would have cost."""

    placing_share: Fraction = 0.9  # the most that the search for a feasible timetable gets
    pilot_share: Fraction = 0.02
    main_share: Fraction = 0.88
    hot: Positive = 0.8  # the first temperature, as a multiple of the mean rise
    warm: Positive = 0.1  # that of the pilot
    cool: Positive = 0.035  # where the slow part of the main cooling ends
    share_until_cool: Fraction = 0.9  # of the main cooling
    frozen: Positive = 0.14  # the last temperature, as a multiple of the least rise

    unplaced: Share = 0.003  # the share of events that the price is steered to keep out
    tapering_share: Fraction = 0.3  # of the main cooling: at its end, that share falls to 0
    highest_price: Positive = 10.0  # of an unplaced event, as a multiple of the mean rise
    unplacings: Share = 0.05  # the share of moves that unplace an event
    surcharge: NotNegative = 0.03  # on an unplaced event each time it is drawn, in temperatures


@dataclass(frozen=True)
class ChainSettings(Settings):
    """The chain moves, which serve schools and colleges, for feasibility and for the cost."""

    chains: Share = 0.8  # the share of moves that go to any period; the rest look for a swap
    within_day: Share = 0.25  # the share of moves that stay in the event's day
    displace: Share = 0.7  # the share of transfers that swap with the event in a suitable room
    rooms: Share = 0.05  # the share of moves that only change rooms, where rooms have costs
    eagerness: Positive = 30.0  # an unplaced event is drawn so many times as often as another
    leeway: Positive = 1.4  # a chain goes on while its ejections cost this multiple of the limit
    by_conflicts: Share = 0.3  # the share of an event's price that follows its conflicts
    memory: Share = 0.5  # the share of its surcharge that an event keeps when it is placed
    urgent_memory: Share = 0.85  # the same, while events are placed as fast as possible
    urgent_surcharge: NotNegative = 0.02  # the surcharge then, for each draw
