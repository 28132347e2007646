"""Remake the README's picture from the demo's report: `make run`, then `python docs/screenshot.py`.

It needs Chromium. A style sheet keeps three parts of the page, and sets two of them side by side.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

_STYLE = """<style>
body { display: grid; grid-template-columns: 24rem 1fr; column-gap: 2rem; padding: 0 1rem; }
body > * { display: none; }
.finding { display: block; grid-column: span 2; max-width: none; margin-bottom: 0; }
#results_demo_exams, #box_demo_exams { display: block; margin: 1rem 0; }
#box_demo_exams figcaption, .files { display: none; }
</style>"""
_OFFLINE = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic"),
    *("--no-first-run", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"),
]

if __name__ == "__main__":
    report = Path(sys.argv[1] if sys.argv[1:] else "results/demo/report/index.html")
    with tempfile.TemporaryDirectory() as folder:
        page, picture = Path(folder, "index.html"), Path(folder, "report.png")
        page.write_text(report.read_text(encoding="utf-8") + _STYLE, encoding="utf-8")
        flags = ["--headless", "--hide-scrollbars", "--window-size=1180,490", *_OFFLINE]
        flags += ["--no-sandbox"] * (os.geteuid() == 0) + [f"--user-data-dir={folder}/profile"]
        subprocess.run(["chromium", *flags, f"--screenshot={picture}", page.as_uri()], check=True)
        Image.open(picture).convert("RGB").quantize().save(Path(__file__).with_name("report.png"))
