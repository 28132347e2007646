"""A checker's verdict, as JSON and for the terminal."""

from collections import Counter
from typing import Any

from etp_exp.datasets.catalogue import cost_divisor
from etp_exp.problem import Problem, Verdict
from etp_exp.problem.wording import counted


def verdict_json(problem: Problem, verdict: Verdict) -> dict[str, Any]:
    result = {
        "instance": problem.name,
        "feasible": verdict.feasible,
        "cost": verdict.cost,
        "unplaced": verdict.unplaced,
        "distance_to_feasibility": verdict.distance_to_feasibility,
        "hard": dict(verdict.hard),
        "soft": dict(verdict.soft),
        "violations": [
            {
                "constraint": violation.constraint,
                "events": [problem.events.names[event] for event in violation.events],
                "message": violation.message,
            }
            for violation in verdict.violations
        ],
    }
    if problem.formulation:
        result["formulation"] = problem.formulation
    if divisor := _divisor(problem, verdict):
        result |= {"cost_divisor": divisor, "cost_per_student": verdict.cost / divisor}
    return result


def print_verdict(problem: Problem, verdict: Verdict) -> None:
    state = "feasible" if verdict.feasible else "NOT feasible"
    score = counted(verdict.cost, "period") if problem.goal == "periods" else f"cost {verdict.cost}"
    if divisor := _divisor(problem, verdict):
        score += f" ({verdict.cost / divisor:.2f} for each of {divisor} students)"
    if problem.formulation:
        score += f" under {problem.formulation}"
    print(f"{problem.name}{' (synthetic)' if problem.synthetic else ''}: {state}, {score}")
    hard = {"unplaced": verdict.unplaced, **verdict.hard}
    if verdict.unplaced:
        hard["distance_to_feasibility"] = verdict.distance_to_feasibility
    for title, terms in (("hard", hard), ("soft", verdict.soft)):
        print(f"\n{title}")
        for name, value in terms.items():
            print(f"  {name:24}{value:>9}")
    for name, listed in Counter(v.constraint for v in verdict.violations).items():
        print(f"\n{name}" + (f" (the first {listed})" if name in verdict.abridged else ""))
        for violation in verdict.violations:
            if violation.constraint == name:
                print(f"  {violation.message}")


def _divisor(problem: Problem, verdict: Verdict) -> int | None:
    if "proximity" not in verdict.soft or problem.edited:
        return None
    return cost_divisor(problem.name, int(problem.participants.students.sum()))
