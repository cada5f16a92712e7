"""The targets, and whether a run meets them."""

import math
from dataclasses import dataclass
from statistics import geometric_mean

MEAN_OVER = ["pizza", "wine", "galen", "go"]
WHOLE_PROCESSES = ["Classification", "Start-up"]
MEMORY_FOR_GO = 1.5e9
SYNTAXES = {
    "rdfxml": "RDF/XML",
    "functional": "functional syntax",
    "obo": "OBO",
    "owlxml": "OWL/XML",
    "manchester": "Manchester syntax",
    "abstract": "abstract syntax",
    "sof": "SOF in YAML",
}


@dataclass
class Verdict:
    work: str
    target: str
    figure: str
    outcome: str  # met, missed, undecided or not measured


def bounds(result, measure):
    """The least and the most that a figure can be. A time-out gives the least, if all of it was timed."""
    if result.status == "ok":
        return getattr(result, measure), getattr(result, measure)
    return (result.seconds if result.section in WHOLE_PROCESSES and measure == "seconds" else 0), math.inf


def mean(ratios):
    return 0 if 0 in ratios else math.inf if math.inf in ratios else geometric_mean(ratios)


def ratio(results, work, limit, against, pairs, measure="seconds", combine=mean):
    """Judge pairs of cells, ours and the peer's, by their ratios combined."""
    target = f"≤ {limit:.3g}× {against}"
    cells = [(results.cells.get(ours), results.cells.get(peer)) for ours, peer in pairs]
    if not cells or any(None in pair for pair in cells):
        return Verdict(work, target, "", "not measured")
    for ours, _ in cells:
        if ours.status in ("wrong", "failed"):
            return Verdict(work, target, f"{ours.tool}: {ours.status}", "missed")
    for cell in (cell for pair in cells for cell in pair):
        if cell.status not in ("ok", "timeout"):
            return Verdict(work, target, f"{cell.tool}: {cell.status}", "not measured")
    spans = [(bounds(ours, measure), bounds(peer, measure)) for ours, peer in cells]
    least = combine([ours[0] / peer[1] for ours, peer in spans])
    most = combine([ours[1] / peer[0] if peer[0] else math.inf for ours, peer in spans])
    if least == most:
        figure = f"{most:.3g}×"
    else:
        figure = f"< {most:.3g}×" if most < math.inf else f"> {least:.3g}×" if least else "time-outs"
    if any(ours.run != peer.run for ours, peer in cells):
        figure += " (separate runs)"
    return Verdict(
        work, target, figure, "met" if most <= limit else "missed" if least > limit else "undecided"
    )


def beside(section, roles, ours, peer):
    return [((section, role, ours), (section, role, peer)) for role in roles]


def growth(section, tool, larger, smaller):
    return [((section, larger, tool), (section, smaller, tool))]


def case(results, section, role):
    return next((cell.case for key, cell in results.cells.items() if key[:2] == (section, role)), role)


def classification(results):
    section = "Classification"
    for name in results.roles(section):
        yield ratio(results, f"Classifying {name}", 1, "HermiT", beside(section, [name], "owlk", "HermiT"))
    work = f"Classifying {', '.join(MEAN_OVER)}: geometric mean"
    for peer, limit in [("HermiT", 1 / 3), ("Konclude", 4)]:
        yield ratio(results, work, limit, peer, beside(section, MEAN_OVER, "owlk", peer))
    go = results.cells.get((section, "go", "owlk"))
    figure, outcome = (go.status, "missed") if go else ("", "not measured")
    if go and go.status == "ok":
        figure, outcome = f"{go.peak / 1e9:.2f} GB", "met" if go.peak < MEMORY_FOR_GO else "missed"
    yield Verdict("Memory for classifying go", f"< {MEMORY_FOR_GO / 1e9} GB", figure, outcome)


def keys(results):
    ours, peer = "owlk on disk", "pyoxigraph on disk"
    for scale in ["usual"] + ["tenfold"] * ("tenfold" in results.roles("Load")):
        for section, limit, against, smaller in [
            ("One insert", 6, "unchecked pyoxigraph", None),
            ("One insert", 1.5, f"its own at {case(results, 'One insert', 'small')}", "small"),
            ("The update command", 2, "its own on an empty store", "empty"),
            ("Load", 2, "pyoxigraph's `load`", None),
            ("Whole key check", 1.5, "a hand-written `GROUP BY`", None),
        ]:
            cells = growth(section, ours, scale, smaller) if smaller else beside(section, [scale], ours, peer)
            yield ratio(results, f"{section} on disk, {case(results, section, scale)}", limit, against, cells)


def inference(results):
    section, ours = "Materialisation", "owlk in memory"
    pairs = beside(section, ["lubm1"], ours, "reasonable")
    yield ratio(results, "Materialising LUBM(1) in memory", 2, "reasonable", pairs)
    for measure, name in [("seconds", "time"), ("peak", "memory")]:
        pairs = growth(section, ours, "tenfold", "usual")
        yield ratio(results, "Materialising ten times the data", 12, f"the {name}", pairs, measure)
    for place in ["in memory", "on disk"]:
        pairs = beside("Queries", results.roles("Queries"), f"owlk {place}", f"pyoxigraph {place}")
        for name, combine in [("geometric mean", mean), ("the worst", max)]:
            yield ratio(results, f"Queries {place}: {name}", 1.2, "raw pyoxigraph", pairs, combine=combine)


def changes(results):
    section = "One change under on-commit"
    for place in ["in memory", "on disk"]:
        tool, work = f"owlk {place}", f"The median change under on-commit, {place}"
        pairs = growth(section, tool, "lubm1 median", "lubm1 fresh run")
        yield ratio(results, f"{work}, LUBM(1)", 0.01, "a fresh run", pairs)
        pairs = growth(section, tool, "tenfold median", "usual median")
        yield ratio(results, f"{work}, ten times the data", 2, "the time", pairs)


def rule_checks(results):
    for place in ["in memory", "on disk"]:
        pairs = beside("Whole rule check", ["off", "on-query"], f"owlk {place}", f"pyoxigraph {place}")
        work = f"Checking LUBM's constraints {place}: the worse of reasoning off and on"
        yield ratio(results, work, 2, "hand-written SPARQL", pairs, combine=max)


def guarded_changes(results):
    for place in ["in memory", "on disk"]:
        pairs = growth("One change under rules", f"owlk {place}", "tenfold", "usual")
        work = f"A change under LUBM's constraints, {place}, ten times the data"
        yield ratio(results, work, 1.5, "the time", pairs)


def reading(results):
    section = "Reading an ontology"
    for syntax in ["functional", "obo"]:
        pairs = growth(section, "owlk", f"{syntax} whole", "rdfxml whole")
        yield ratio(results, f"Reading {case(results, section, f'{syntax} whole')}", 5, "RDF/XML", pairs)
    for syntax, title in SYNTAXES.items():
        pairs = growth(section, "owlk", f"{syntax} whole", f"{syntax} quarter")
        yield ratio(results, f"Reading four times as much {title}", 6, "the time", pairs)


def start_up(results):
    pairs = beside("Start-up", ["help"], "owlk", "pyoxigraph")
    yield ratio(results, "`owlk --help`", 3, "`import pyoxigraph`", pairs)


def verdicts(results):
    parts = (classification, keys, inference, changes, rule_checks, guarded_changes, reading, start_up)
    return [verdict for part in parts for verdict in part(results)]
