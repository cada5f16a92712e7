"""The chart: a line for each case, and a mark for each tool's time and peak memory."""

from itertools import cycle

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullFormatter

from .tables import duration, tools_of

COLOURS = ["#d55e00", "#0072b2", "#009e73", "#555555", "#cc79a7", "#e69f00", "#56b4e9", "#7b3294", "#8c510a"]
SHAPES = "oDs^vPXph"


def styles(tools):
    """A program has one colour and shape. The mark is hollow where it works in memory and not on disk."""
    programs = dict.fromkeys(tool.split()[0] for tool in tools)
    looks = dict(zip(programs, cycle(zip(COLOURS, SHAPES, strict=True))))
    found = {}
    for tool in tools:
        colour, shape = looks[tool.split()[0]]
        face = "none" if tool.endswith("in memory") else colour
        found[tool] = {"color": colour, "marker": shape, "markerfacecolor": face, "linestyle": ""}
        found[tool]["zorder"] = 4 if tool.startswith("owlk") else 3
    return found


def draw(results, path):
    sections = results.sections()
    lines = []
    for section, cases in sections.items():
        lines += [(section, None), *cases.items()]
    style = styles(tools_of({place: cells for place, (_, cells) in enumerate(lines) if cells}))
    figure = Figure(figsize=(10, 1.9 + 0.22 * len(lines)), layout="constrained")
    time, memory = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    for place, (_, cells) in enumerate(lines):
        for axes in (time, memory) if cells else ():
            axes.axhline(place, color="#eeeeee", zorder=0)
        for tool, result in (cells or {}).items():
            if result.status == "ok":
                time.plot(result.seconds, place, **style[tool])
                memory.plot(result.peak / 1e6, place, **style[tool])
            elif result.status == "timeout":
                time.plot(result.seconds, place, **{**style[tool], "marker": "4", "markersize": 14})
    time.set_yticks(range(len(lines)), [name.replace("$", r"\$") for name, _ in lines])
    time.set_ylim(len(lines), -1)
    for label, (_, cells) in zip(time.get_yticklabels(), lines, strict=True):
        label.set_fontweight("normal" if cells else "bold")
    for axes, title, text in [(time, "Time", duration), (memory, "Peak memory", "{:,.0f} MB".format)]:
        axes.set(xscale="log", title=f"{title} (less is better)")
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _, text=text: text(value)))
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.tick_params(left=False, labeltop=True, labelsize=8)
        axes.grid(axis="x", color="#dddddd")
    memory.set_xlim(5, max(memory.get_xlim()[1], 150))
    keys = [Line2D([], [], label=tool, **look) for tool, look in style.items()]
    keys.append(Line2D([], [], label="time-out", color="black", marker="4", markersize=14, linestyle=""))
    figure.legend(handles=keys, loc="outside upper center", ncols=5, frameon=False, fontsize=9)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "owlk"}):
        figure.savefig(path, metadata={"Date": None})
