"""A checker's verdict, as JSON and for the terminal."""

from collections import Counter
from typing import Any

from etp_exp.adapters import AnyProblem, adapted
from etp_exp.base import Verdict, Violation
from etp_exp.datasets.catalogue import cost_divisor
from etp_exp.problem import Problem
from etp_exp.problem.wording import counted

_NARROWEST_NAME = 24


def verdict_json(problem: AnyProblem, verdict: Verdict) -> dict[str, Any]:
    result = {
        "instance": adapted(problem).name,
        "feasible": verdict.feasible,
        "cost": verdict.cost,
        "infeasibility": verdict.infeasibility,
        "objective": verdict.objective,
        "unplaced": verdict.unplaced,
        "distance_to_feasibility": verdict.distance_to_feasibility,
        "hard": dict(verdict.hard),
        "soft": dict(verdict.soft),
        "violations": [
            {
                "constraint": violation.constraint,
                "events": _event_names(problem, violation),
                "message": violation.message,
            }
            for violation in verdict.violations
        ],
    }
    if isinstance(problem, Problem) and problem.formulation:
        result["formulation"] = problem.formulation
    divisor = _divisor(problem, verdict)
    if divisor:
        result |= {"cost_divisor": divisor, "cost_per_student": verdict.cost / divisor}
    return result


def print_verdict(problem: AnyProblem, verdict: Verdict) -> None:
    adapter = adapted(problem)
    name = f"{adapter.name} (synthetic)" if adapter.synthetic else adapter.name
    state = "feasible" if verdict.feasible else "NOT feasible"
    print(f"{name}: {state}, {_score(problem, verdict)}")
    hard = dict(verdict.hard)
    if isinstance(problem, Problem) or verdict.unplaced:
        hard = {"unplaced": verdict.unplaced, **hard}
    if isinstance(problem, Problem) and verdict.unplaced:
        hard["distance_to_feasibility"] = verdict.distance_to_feasibility
    width = max([_NARROWEST_NAME, *map(len, hard), *map(len, verdict.soft)])
    for title, terms in (("hard", hard), ("soft", verdict.soft)):
        print(f"\n{title}")
        for term, value in terms.items():
            print(f"  {term:{width}}{value:>9}")
    for term, listed in Counter(v.constraint for v in verdict.violations).items():
        print(f"\n{term} (the first {listed})" if term in verdict.abridged else f"\n{term}")
        for violation in verdict.violations:
            if violation.constraint == term:
                print(f"  {violation.message}")


def _score(problem: AnyProblem, verdict: Verdict) -> str:
    adapter = adapted(problem)
    if adapter.two_level:
        return f"cost ({verdict.infeasibility}, {verdict.objective})"
    score = counted(verdict.cost, "period") if adapter.goal == "periods" else f"cost {verdict.cost}"
    divisor = _divisor(problem, verdict)
    if divisor:
        score += f" ({verdict.cost / divisor:.2f} for each of {divisor} students)"
    if isinstance(problem, Problem) and problem.formulation:
        score += f" under {problem.formulation}"
    return score


def _event_names(problem: AnyProblem, violation: Violation) -> list[str]:
    if isinstance(problem, Problem):
        return [problem.events.names[event] for event in violation.events]
    return list(map(str, violation.events))


def _divisor(problem: AnyProblem, verdict: Verdict) -> int | None:
    """The students by whom papers divide the cost of a Carter instance."""
    if not isinstance(problem, Problem) or "proximity" not in verdict.soft or problem.edited:
        return None
    return cost_divisor(problem.name, int(problem.participants.students.sum()))
