"""Share out the invigilation of exams fairly. A solution lists each exam's invigilator."""

import json
import math
from collections import Counter
from dataclasses import dataclass

from etp_exp.kit import BaseProblem, InputError, Score, Stage, Verdict


@dataclass(frozen=True)
class Invigilation(BaseProblem):
    staff: tuple[str, ...]
    exams: tuple[dict, ...]  # each with its day, its sitting, its minutes and its examiner

    two_level = True  # an infeasible rota has a cost too

    @classmethod
    def read(cls, path):
        data = json.loads(path.read_bytes())
        return cls(tuple(data["staff"]), tuple(data["exams"]))

    def describe(self):
        return {"staff": len(self.staff), "exams": len(self.exams)}

    def empty(self):
        return [self.staff[0]] * len(self.exams)

    def check(self, solution):
        duties = list(zip(solution, self.exams, strict=True))
        sittings = {(who, exam["day"], exam["sitting"]) for who, exam in duties}
        days = {(who, exam["day"]) for who, exam in duties}
        minutes = Counter()
        for who, exam in duties:
            minutes[who] += exam["minutes"]
        share = minutes.total() // len(self.staff)
        return Verdict(
            hard={
                "two_at_once": len(duties) - len(sittings),
                "own_exam": sum(who == exam["examiner"] for who, exam in duties),
            },
            soft={
                "unfair_minutes": sum(abs(minutes[who] - share) for who in self.staff),
                "days_on_duty": 30 * len(days),
            },
        )

    def format_solution(self, solution):
        return "".join(f"{who}\n" for who in solution)

    def parse_solution(self, text):
        solution = text.strip().splitlines()
        if len(solution) != len(self.exams) or not set(solution) <= set(self.staff):
            raise InputError(f"expected {len(self.exams)} lines, each with a member of staff")
        return solution


@dataclass(frozen=True)
class Reassign(Stage):
    """Give one exam to someone else, or swap two. At `temperature` 0, no change may cost more."""

    solves = Invigilation
    temperature: float = 30.0  # at the start; it falls evenly to 0

    def __call__(self, problem, solution, run):
        def score(rota):
            verdict = problem.check(rota)
            return Score(verdict.infeasibility, verdict.cost)

        best, current = solution, score(solution)
        best_score = current
        while not run.done:
            trial = list(solution)
            a, b = run.rng.integers(len(trial), size=2)
            if run.rng.random() < 0.5:
                trial[a] = problem.staff[run.rng.integers(len(problem.staff))]
            else:
                trial[a], trial[b] = trial[b], trial[a]
            slack = -self.temperature * (1 - run.progress) * math.log(1 - run.rng.random())
            found = score(trial)
            if found <= (current.infeasibility, current.cost + slack):
                solution, current = trial, found
            if current.beats(best_score):
                best, best_score = solution, current
            run.count(1)
            run.report(current, best_score)
        return best
