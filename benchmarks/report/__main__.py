"""python -m benchmarks.report [FOLDER]: put a run's figures and chart into docs/performance.md."""

import argparse
from pathlib import Path

from . import JSON, markdown
from .chart import draw
from .results import Results

ROOT = Path(__file__).resolve().parents[2]
START, END = "<!-- figures: start -->", "<!-- figures: end -->"


def main():
    parser = argparse.ArgumentParser(description="Rewrite the figures and the chart of a page from a run.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / ".benchmarks" / "full")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "performance.md")
    options = parser.parse_args()
    for path in (options.folder / JSON, options.page):
        if not path.is_file():
            parser.error(f"{path} does not exist")
    before, _, rest = options.page.read_text(encoding="utf-8").partition(START)
    _, end, after = rest.partition(END)
    if not end:
        parser.error(f"{options.page} needs the lines {START} and {END}")
    results, chart = Results.load(options.folder / JSON), options.page.with_suffix(".svg")
    draw(results, chart)
    figures = f"{markdown(results)}\n![Time and peak memory of each tool in each case]({chart.name})"
    options.page.write_text(f"{before}{START}\n{figures}\n{END}{after}", encoding="utf-8")
    print(f"Rewrote {options.page} and {chart}")


if __name__ == "__main__":
    main()
