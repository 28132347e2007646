"""`fetch`: download benchmark instances."""

from argparse import ArgumentParser, Namespace

from etp_exp.datasets import catalogue, load_dataset
from etp_exp.problem.wording import counted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "datasets", nargs="*", metavar="DATASET", help=f"default: all of {', '.join(_benchmarks())}"
    )
    parser.epilog = "Files go to the folder that ETP_DATA names, or else to your cache folder."


def run(arguments: Namespace) -> int:
    for dataset in [load_dataset(name) for name in arguments.datasets or _benchmarks()]:
        instances = dataset.instances()
        folders = dict.fromkeys(str(instance.path.parent) for instance in instances)
        print(f"{dataset.name}: {counted(len(instances), 'instance')} in {', '.join(folders)}")
    return 0


def _benchmarks() -> list[str]:
    return list(dict.fromkeys(source.dataset for source in catalogue.sources()))
