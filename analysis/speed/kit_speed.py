"""Annealing written with the kit, beside the built-in loop on the same moves and temperature.

python -m analysis.speed kit_speed INSTANCE ...
"""

import statistics
import sys
import time

import etp_exp
from etp_exp import kit
from etp_exp.search.annealing import anneal as built_in
from etp_exp.search.moves.neighbourhoods import Mixture
from etp_exp.solver.run import Budget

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


if __name__ == "__main__":
    loops = (
        lambda state: built_in(state, SAME_MOVES, TRIALS, TEMPERATURE),
        lambda state: with_kit(state, TRIALS, TEMPERATURE),
    )
    for path in sys.argv[1:]:
        problem = etp_exp.read(path)
        start = etp_exp.solve(problem, "tssp", seconds=60).timetable
        search = kit.Search(problem, start, kit.Run(Budget(iterations=1), 1))
        rounds = [[rate(loop, search) for loop in loops] for _ in range(1 + ROUNDS)][1:]
        ours, yours = map(statistics.median, zip(*rounds, strict=True))
        print(f"{problem.name}: {ours:.2f} and {yours:.2f} M evaluations/s: {yours / ours:.0%}")
