import pytest

from etp_exp.datasets import published
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.grid import Grid
from etp_exp.paths import config_files
from etp_exp.report import check_settings
from etp_exp.report.collecting import collect
from etp_exp.report.document import compose as compose_report
from etp_exp.report.measures import STANDARD_NOTES
from tests.report.fabricated import sample, write


@pytest.mark.parametrize("name", config_files("experiment"))
def test_an_experiment_composes_and_yields_the_tables_that_it_names(name, tmp_path):
    grid = Grid(compose([f"+experiment={name}"]))
    assert not grid.unmatched_limits
    notes = {measure.removeprefix("notes."): 1 for measure in STANDARD_NOTES}
    samples = [
        sample(
            algorithm,
            names[0],
            [5_000_000, 7_000_000],  # above every proven bound
            dataset=dataset,
            notes=notes,
            info={"goal": "feasibility"} if dataset == "lewis" else None,
        )
        for dataset, names in grid.names.items()
        for algorithm in grid.config.algorithms
    ]
    settings, results = check_settings(grid.config.report), collect(write(tmp_path, *samples))
    document = compose_report(results, settings, plots=False)
    assert document.summary.caveats == []
    assert len(document.sections[0].tables) >= len(settings.tables)
    for request in [*settings.tables, *settings.plots]:
        datasets = request.datasets or grid.config.datasets
        held = {
            key
            for dataset in datasets
            for measure in ([request.measure] if request.measure else ["cost", "unplaced"])
            for key in published.methods(dataset, measure)
        }
        assert set(request.published) <= held
        assert set(request.algorithms) <= set(grid.config.algorithms)
        assert set(request.instances) <= {name for each in datasets for name in grid.names[each]}
