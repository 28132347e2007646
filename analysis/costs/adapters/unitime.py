"""Run UniTime's solver for ITC-2019 on one core, and copy out the solution that it writes.

    python unitime.py CLASSPATH CONFIGURATION INSTANCE OUTPUT SECONDS SEED

Its parser would fetch an instance's DOCTYPE, so it gets a copy that has none. Its limit counts only
its search thread's processor time. Loading, and its last pass over the students, come on top: that
overrun is let pass, and shows in the run's `seconds`.
"""

import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from lxml import etree


def without_doctype(instance: Path) -> bytes:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    return etree.tostring(etree.fromstring(instance.read_bytes(), parser))


def main(
    classpath: str, configuration: str, instance: str, output: str, seconds: str, seed: str
) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Java inherits this
    with tempfile.TemporaryDirectory(dir=Path(output).parent) as folder:
        copy = Path(folder, Path(instance).name)
        copy.write_bytes(without_doctype(Path(instance)))
        options = (
            "-XX:ActiveProcessorCount=1",
            "-XX:+UseSerialGC",
            "-Djavax.xml.accessExternalDTD=",
            f"-DTermination.TimeOut={seconds}",
            f"-DGeneral.Seed={seed}",
        )
        program = ("-cp", classpath, "org.cpsolver.coursett.Test")
        subprocess.run(["java", *options, *program, configuration, copy, folder], check=True)
        solution = next(Path(folder).glob("*/solution.xml"), None)
        if solution is None:
            sys.exit("UniTime wrote no solution")
        shutil.copyfile(solution, output)


if __name__ == "__main__":
    main(*sys.argv[1:])
