"""The report of a run: JSON, Markdown and a chart."""

import importlib.util

from .tables import markdown

JSON, MARKDOWN, CHART = "results.json", "report.md", "chart.svg"


def write(results, folder):
    """Write the three files, and return what to tell the user."""
    folder.mkdir(parents=True, exist_ok=True)
    results.save(folder / JSON)
    text = markdown(results)
    if importlib.util.find_spec("matplotlib"):
        from .chart import draw

        draw(results, folder / CHART)
        text += f"\n![Time and peak memory]({CHART})\n"
        said = [f"Wrote {JSON}, {MARKDOWN} and {CHART} in {folder}"]
    else:
        (folder / CHART).unlink(missing_ok=True)
        said = [f"Wrote {JSON} and {MARKDOWN} in {folder}", "The chart needs the Python package matplotlib."]
    (folder / MARKDOWN).write_text(text, encoding="utf-8")
    return said
