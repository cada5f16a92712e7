"""The report as Markdown."""

from .targets import verdicts


def duration(seconds):
    for unit, size in [("µs", 1e-6), ("ms", 1e-3), ("s", 1)]:
        if seconds / size < 999.5:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:,.0f} s"


def cell(result):
    if result is None:
        return ""
    if result.status == "ok":
        return f"{duration(result.seconds)}, {result.peak / 1e6:,.0f} MB"
    if result.status == "timeout":
        return f"time-out at {duration(result.seconds)}"
    return {"wrong": "wrong answer"}.get(result.status, result.status)


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(text.replace("|", "\\|") for text in line) + " |" for line in lines)


def tools_of(cases):
    tools = {tool for cells in cases.values() for tool in cells}
    return sorted(tools, key=lambda tool: (not tool.startswith("owlk"), tool.lower()))


def notes(cases):
    said = {}
    for case, cells in cases.items():
        for tool, result in cells.items():
            if result.note and result.status != "timeout":
                said.setdefault((tool, result.note), []).append(case)
    return "\n".join(f"- {tool} ({'; '.join(where)}): {note}" for (tool, note), where in said.items())


def markdown(results):
    blocks = list(
        dict.fromkeys(
            f"Measured on {run['date']}. Hardware: {run['hardware']}. Software: {run['software']}."
            for run in results.runs.values()
        )
    )
    rows = [
        [row.work, row.target, row.figure, "**missed**" if row.outcome == "missed" else row.outcome]
        for row in verdicts(results)
        if row.figure
    ]
    if rows:
        blocks += ["### Targets", table(["Work", "Target", "Measured", "Outcome"], rows)]
    if absent := dict.fromkeys(row.work for row in verdicts(results) if not row.figure):
        blocks.append(f"Not measured: {'; '.join(absent)}.")
    for section, cases in results.sections().items():
        tools = tools_of(cases)
        rows = [[case, *(cell(cells.get(tool)) for tool in tools)] for case, cells in cases.items()]
        blocks += [f"### {section}", table(["Case", *tools], rows), notes(cases)]
    return "\n\n".join(filter(None, blocks)) + "\n"
