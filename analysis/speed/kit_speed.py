"""Annealing written with the kit, beside the built-in loop on the same moves and temperature.

python -m analysis.speed kit_speed [INSTANCE ...]
"""

import statistics
import sys
import time

import etp_exp
from analysis.speed import page
from etp_exp import kit
from etp_exp.search.annealing import anneal as built_in
from etp_exp.search.moves.neighbourhoods import Mixture
from etp_exp.solver.run import Budget

INSTANCES = ["socha/medium01", "itc2007_exam/exam_comp_set1"]
TRIALS, TEMPERATURE, ROUNDS = 500_000, 2.0, 9
SAME_MOVES = Mixture(kempe=0.0, room=0.1, displace=0.5, longest_chain=0)


@kit.kernel
def with_kit(state, trials, temperature):
    for _ in range(trials):
        if kit.random_move(state):
            kit.attempt(state, temperature * kit.exponential(state.rng))


def rate(loop, search):
    search.account(0)
    started = time.process_time()
    loop(search.state)
    return search.state.tally.evaluations / (time.process_time() - started) / 1e6


def measure(instance):
    loops = (
        lambda state: built_in(state, SAME_MOVES, TRIALS, TEMPERATURE),
        lambda state: with_kit(state, TRIALS, TEMPERATURE),
    )
    problem = etp_exp.read(instance)
    start = etp_exp.solve(problem, "tssp", seconds=60).timetable
    search = kit.Search(problem, start, kit.Run(Budget(iterations=1), 1))
    rounds = [[rate(loop, search) for loop in loops] for _ in range(1 + ROUNDS)][1:]
    ours, yours = map(statistics.median, zip(*rounds, strict=True))
    return {"instance": f"`{instance}`", "built_in": ours, "share": yours / ours}


if __name__ == "__main__":
    page.publish("kit_speed", map(measure, sys.argv[1:] or INSTANCES), trial=len(sys.argv) > 1)
