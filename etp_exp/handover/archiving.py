"""`archive`: one zip file from which someone else can verify, report and repeat a study."""

import json
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader

from etp_exp import __version__, report
from etp_exp.errors import InputError
from etp_exp.formats.output import writing
from etp_exp.handover.finding import MANIFEST, Surroundings
from etp_exp.handover.materials import Materials
from etp_exp.handover.repeating import foreign_code
from etp_exp.handover.verifying import verification
from etp_exp.log import warn
from etp_exp.problem.wording import counted
from etp_exp.records import (
    Plan,
    Record,
    read_plan,
    read_record,
    record_files,
    result_folders,
    write_plan,
    write_record,
)
from etp_exp.records.privacy import publishable, publishable_plan
from etp_exp.records.set_aside import failure_folders
from etp_exp.waiting import with_progress

_RESULTS = "results"
_MOST_FAULTS_SHOWN = 5


def archive(
    folder: str | PathLike[str],
    out: str | PathLike[str],
    *,
    config_dirs: Sequence[str | Path] = (),
) -> Path:
    """Pack a study into one zip file, from which someone else can check it.

    The file holds the plan's records and timetables, a fresh report, your own configs, code and
    instances, the checksums of benchmarks, the versions, and a README with the commands.

    Args:
        folder: The study's output folder.
        out: The file to write. Its name ends in .zip.
        config_dirs: Your own config folders. By default `./conf`, if it holds any.

    Returns:
        The file.

    Raises:
        InputError: If an instance cannot be found, or a record does not pass `verify`.

    Example:
        >>> etp_exp.archive("results/demo", "demo.zip")
    """
    out, source = Path(out), _only_output_folder(Path(folder))
    if out.suffix.lower() != ".zip":
        raise InputError(f"{out}: an archive's name must end in .zip")
    with tempfile.TemporaryDirectory(prefix="etp_exp-archive-") as scratch:
        root = Path(scratch, out.stem)
        materials = Materials(Surroundings(source, config_dirs), root)
        plan, copy = read_plan(source), root / _RESULTS
        records = _copy_runs(source, plan, copy, materials)
        _require_verified(copy, source, materials)
        materials.add_configs(records, plan.experiment if plan else None)
        report.write_report([copy], on_results=lambda results: report.write_runs(results, copy))
        _describe(root, records, materials)
        packed = shutil.make_archive(str(Path(scratch, ".packed")), "zip", scratch, root.name)
        with writing(out) as draft:
            shutil.copyfile(packed, draft)
    return out


def _only_output_folder(folder: Path) -> Path:
    found = result_folders(folder)
    if len(found) > 1:
        raise InputError(f"{folder} holds several studies; archive one, such as {found[0]}")
    return found[0]


def _copy_runs(source: Path, plan: Plan | None, target: Path, materials: Materials) -> list[Record]:
    """Copy the plan, its runs and their failed attempts. Returns the runs' records, made small.

    A run that the plan does not name is in no table, so it is not handed over.
    """
    files = record_files(source)
    planned = plan.run_ids if plan else {file.stem for file in files}
    kept = [file for file in files if file.stem in planned]
    if not kept:
        raise InputError(f"{source}: no run has ended yet")
    if len(kept) < len(files):
        warn(
            f"left out, since the plan does not name them: {counted(len(files) - len(kept), 'run')}"
        )
    if plan:
        write_plan(target, publishable_plan(plan))
    records = [_copy_run(file, target, materials) for file in with_progress(kept, "archiving")]
    for failures in failure_folders(source):
        for file in record_files(failures):
            if file.stem in planned:
                write_record(target / failures.relative_to(source), publishable(read_record(file)))
    return records


def _copy_run(file: Path, target: Path, materials: Materials) -> Record:
    record = read_record(file)
    path = materials.add_instance(record.instance)
    materials.add_code(record)
    record = publishable(replace(record, instance=replace(record.instance, path=path)))
    write_record(target, record)
    return replace(record, outcome=None, trajectory={}, log=None)


def _require_verified(copy: Path, source: Path, materials: Materials) -> None:
    faults = verification(copy, materials.config_folders).faults
    if faults:
        shown = "\n".join(faults[:_MOST_FAULTS_SHOWN]).replace(str(copy), str(source))
        if materials.has_own_checker:
            shown += "\nIf you have edited your checker since, give the grid's command again."
        raise InputError(f"no archive is written; {counted(len(faults), 'record')} fail:\n{shown}")


def _describe(root: Path, records: list[Record], materials: Materials) -> None:
    """Write the manifest, and the README from it."""
    manifest: dict[str, Any] = {
        "etp_exp": __version__,
        "versions_of_the_runs": list(_versions(records)),
        "benchmarks": list(materials.benchmarks.values()),
        "programs": sorted(materials.programs),
        "cannot_be_repeated": materials.gaps,
    }
    (root / MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", "utf-8")
    example = max(records, key=lambda record: _fitness_as_example(record, materials))
    templates = Environment(loader=PackageLoader("etp_exp", "handover"), trim_blocks=True)
    readme = templates.get_template("README.md.jinja").render(
        manifest,
        records=records,
        example=example,
        needs_trust=bool(foreign_code(example)),
        has_own_checker=materials.has_own_checker,
        entries={path.name for path in root.iterdir()},
    )
    (root / "README.md").write_text(readme + "\n", "utf-8")


def _fitness_as_example(record: Record, materials: Materials) -> tuple[bool, bool, bool]:
    """The run that the README repeats should give the very same timetable."""
    can_be_repeated = record.algorithm.label not in materials.gaps
    return record.status == "ok", can_be_repeated, bool(record.budget.iterations)


def _versions(records: list[Record]) -> Iterator[dict[str, str]]:
    """Each combination of processor, commit and libraries that made a run."""
    seen = []
    for made in (record.provenance for record in records):
        facts = {**made.versions, "commit": made.commit or "unknown", "processor": made.cpu}
        if facts not in seen:
            seen.append(facts)
            yield facts
