"""Numbers, budgets and protocols in words."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from etp_exp.problem.wording import counted, listed
from etp_exp.records import BudgetInfo
from etp_exp.report.results import Results

DASH = "–"
MARKS = {"infeasible": "†", "failed": "‡", "missing": "§"}

_MOST_LIMITS_LISTED = 3
_UNKNOWN_LIMIT = "unknown length"
_ALLOWANCE_SOURCES = {
    "official": "official",
    "given": "given by the user",
    "estimated": "estimated, not official",
}


def significant(value: float) -> str:
    """Whole numbers as they are, and others with the decimals that their size deserves."""
    if isinstance(value, int) or value == 0:
        return str(int(value))
    size = abs(value)
    return f"{value:.{1 if size >= 100 else 2 if size >= 1 else 4 if size >= 0.001 else 6}f}"


def p_text(p: float | None) -> str:
    return DASH if p is None else "<0.001" if p < 0.001 else f"{p:.3f}"


def p_phrase(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def percent_text(share: float) -> str:
    """Only exactly 100% shows as 100%, and only exactly 0% as 0%."""
    size = abs(share)
    digits = next((n for n in range(4) if 0 < round(100 * size, n) < 100), 0)
    return signed(f"{100 * share:.{digits}f}") + "%"


def marks(counts: Mapping[str, int]) -> str:
    """Such as "†2 ‡1", for two infeasible runs and a failed one."""
    return " ".join(f"{mark}{counts[name]}" for name, mark in MARKS.items() if counts.get(name))


def level_text(alpha: float) -> str:
    return f"{100 * (1 - alpha):g}%"


def interval_title(alpha: float, subject: str) -> str:
    return f"{level_text(alpha)} CI of {subject}"


def signed(text: str, *, plus: bool = False) -> str:
    """A formatted number with a true minus sign, and with no sign if it shows as zero."""
    digits = text.lstrip("-")
    if float(digits) == 0:
        return digits
    if text.startswith("-"):
        return f"−{digits}"
    return f"+{digits}" if plus else digits


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def limits_text(budgets: Iterable[BudgetInfo]) -> str:
    """Such as "60 s", "120/600/1000 s", "420–3600 s" or "5 × ITC"."""
    amounts = defaultdict(set)
    for budget in budgets:
        if budget.itc is not None:
            amounts["× ITC"].add(budget.itc)
        elif budget.iterations is not None:
            amounts["iterations"].add(budget.iterations)
        elif budget.seconds is not None:
            amounts["s"].add(budget.seconds)
    texts = (f"{_amounts(sorted(amounts[unit]))} {unit}" for unit in sorted(amounts))
    return " or ".join(texts) or _UNKNOWN_LIMIT


def _amounts(amounts: Sequence[float]) -> str:
    texts = [f"{amount:.0f}" if amount >= 1e5 else f"{amount:.5g}" for amount in amounts]
    if len(texts) == 2:  # "1/4 s" would read as a fraction
        return " or ".join(texts)
    return "/".join(texts) if len(texts) <= _MOST_LIMITS_LISTED else f"{texts[0]}–{texts[-1]}"


def dataset_title(results: Results) -> str:
    """The datasets' names, with their formulations. Generated ones are called synthetic."""
    infos = [(each.dataset, each.info) for each in results.instances if each.info]
    synthetic = {name for name, info in infos if info.synthetic}
    under = {name: _objective(info.options) for name, info in infos}
    names = {
        name: f"{name} (synthetic)" if name in synthetic else name for name in results.datasets
    }
    return listed(title + under.get(name, "") for name, title in names.items())


def _objective(options: dict[str, object]) -> str:
    if options.keys() & {"terms", "weights"}:
        return " (own objective)"
    return f" under {options['formulation']}" if "formulation" in options else ""


def protocol(results: Results) -> str:
    """How many runs stand behind each figure, and how long each could take."""
    done = sorted({len(sample.recorded) for sample in results})
    runs = counted(done[0], "run") if len(done) == 1 else f"{done[0]} to {done[-1]} runs"
    if any(sample.missing or sample.starved for sample in results):
        runs += f" of {max(sample.planned for sample in results)} planned"
    labels = defaultdict(list)
    for algorithm in results.algorithms:
        budgets = {sample.budget for sample in results.of(algorithm)}
        text = limits_text(budgets)
        labels[f"{text} by instance" if len(budgets) > 1 else text].append(algorithm.label)
    limits = "; ".join(
        f"{text} for {listed(names)}" if len(labels) > 1 else text for text, names in labels.items()
    )
    sentences = [f"{runs} per instance, with a limit of {limits}.", allowances(results)]
    if results.at is not None:
        sentences.append(f"Results are those after {results.at:g} s.")
    return " ".join(filter(None, sentences))


def allowances(results: Results) -> str:
    """Which ITC allowances the runs had, if their budgets were given in them."""
    samples = (sample for sample in results if sample.budget.itc is not None)
    budgets = (run.record.budget for sample in samples for run in sample.recorded)
    used = {
        (budget.allowance_seconds, budget.allowance_source or "estimated")
        for budget in budgets
        if budget.allowance_seconds
    }
    texts = [f"{seconds:.4g} s ({_ALLOWANCE_SOURCES[source]})" for seconds, source in sorted(used)]
    return f"The ITC limit was {listed(texts)}." if texts else ""
