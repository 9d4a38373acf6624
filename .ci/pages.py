"""Opens reports in Chromium at the width of a phone, and fails if a table's cell is off screen."""

import html
import re
import subprocess
import sys
import tempfile
from pathlib import Path

WIDTH = 390
MEASURE = """
const page = this.contentDocument;
page.querySelectorAll('details').forEach(folded => folded.open = true);
const cells = [...page.querySelectorAll('td')];
const hidden = cells.filter(cell => cell.getBoundingClientRect().right > this.clientWidth);
document.title = `${hidden.length} of ${cells.length}`;
"""


def check(report: Path, folder: Path) -> None:
    # Chromium's own window cannot be so narrow, but a frame can.
    frame = folder / "frame.html"
    content = html.escape(report.read_text(encoding="utf-8"))
    frame.write_text(
        f'<meta charset="utf-8"><iframe width="{WIDTH}" onload="{MEASURE}" srcdoc="{content}">',
        encoding="utf-8",
    )
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    command = ["chromium", *flags, f"--user-data-dir={folder}", frame.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    counts = re.search(r"<title>(\d+) of (\d+)</title>", shown)
    if counts is None or counts[2] == "0":
        sys.exit(f"{report}: no cell was measured")
    if counts[1] != "0":
        sys.exit(f"{report}: {counts[1]} of {counts[2]} cells are off a screen of {WIDTH} px")
    print(f"{report}: all {counts[2]} cells are on a screen of {WIDTH} px")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:]:
            check(Path(name), Path(scratch))
