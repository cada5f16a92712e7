"""Materialising an ontology with its data, and querying the result."""

import json
import shutil
import statistics
from functools import cache, cached_property

import pytest

from .generators import lubm
from .harness import peers
from .harness.process import NoTime, Timing, expect, job, repeat

OURS = ["owlk in memory", "owlk on disk"]
QUERY_TOOLS = [*OURS, "pyoxigraph in memory", "pyoxigraph on disk"]


def query_files(options):
    given = options.query if options.own else [options.reference / "lubm" / "queries"]
    paths = [file for path in given for file in ([path] if path.is_file() else sorted(path.glob("*.rq")))]
    stems = [path.stem for path in paths]
    return {path.stem if stems.count(path.stem) == 1 else str(path): path for path in paths}


class Workload:
    """Files, queries, and the number of rows of each. Where that is not known, ours is taken."""

    def __init__(self, scale, options, folder):
        self.options, self.folder, self.queries = options, folder, query_files(options)
        self.timed_queries, self.on_disk = cache(self.time_queries), cache(self.materialise_on_disk)
        self.timed_changes = cache(self.time_changes)
        reference = options.reference / "lubm"
        self.queried = scale == queried_scale(options)
        if scale == "own":
            self.name, self.files, self.answers = "your files", options.ontology + options.data, None
            return
        if not reference.is_dir():
            pytest.skip(f"needs LUBM's ontology and queries in {reference}")
        if scale == "lubm1":
            self.name, data = "LUBM(1)", peers.unpacked(reference / "lubm1.ttl.gz", folder)
            self.answers = json.loads((reference / "answers.json").read_text())
        else:
            size = {"small": 1, "usual": options.departments, "tenfold": 10 * options.departments}[scale]
            self.name, data = f"generated, {size} department{'s' * (size > 1)}", folder / "data.ttl"
            with data.open("w") as stream:
                self.answers = lubm.write(stream, size, options.seed)
        self.files = [reference / "univ-bench.owl", data]

    @cached_property
    def peer_files(self):
        """reasonable reads Turtle only, and no peer is to follow imports."""
        if self.options.own:
            return [peers.flattened(self.files, self.folder / "all.ttl")]
        return [peers.flattened(self.files[:1], self.folder / "ontology.ttl"), *self.files[1:]]

    def ours(self, folder=None, closure=None):
        how = {"files": self.files, "queries": self.queries, "folder": folder, "closure": closure}
        timing = job("inference.owlk", self.options.own_timeout, **how)
        self.answers = timing.answer if self.answers is None else self.answers
        for name, rows in timing.answer.items():
            expect(rows, self.answers[name], f"rows of {name}")
        if self.options.own:
            timing.note = (
                "the others are checked against its numbers of rows" if self.queries else "not checked"
            )
        return timing

    def materialise_on_disk(self):
        return self.ours(self.folder / "store", self.folder / "closure.nt" if self.queried else None)

    def peer(self, tool):
        """OWL RL is not complete, so missing rows are reported and the time still counts."""
        closure = self.folder / f"{tool}.ttl"
        timing = repeat(
            lambda: job(
                f"inference.{tool}", self.options.peer_timeout, files=self.peer_files, closure=closure
            ),
            self.options.rounds,
            self.options.patience,
        )
        if not self.queries:
            timing.note = "not checked"
            return timing
        if self.answers is None:
            self.on_disk()
        how = {"closure": closure, "folder": None, "queries": self.queries, "rounds": 1, "patience": 0}
        found = job("inference.query_pyoxigraph", self.options.own_timeout, **how).answer
        differing = [name for name in found if found[name] != self.answers[name]]
        timing.note = f"{len(found) - len(differing)} of {len(found)} queries complete"
        if differing:
            counts = (f"{name} has {found[name]:,} rows for {self.answers[name]:,}" for name in differing)
            timing.note += f" ({', '.join(counts)})"
        return timing

    def time_changes(self, tool):
        folder = self.folder / "changing" if "disk" in tool else None
        how = {
            "files": self.files,
            "folder": folder,
            "count": 80 * self.options.rounds,
            "seed": self.options.seed,
        }
        timing = job("changes.owlk", self.options.own_timeout, **how)
        expect(timing.answer, True, "whether the inferences equal those of a fresh run")
        return timing

    def time_queries(self, tool):
        """All queries in one process. A failure is returned, so that it is not tried again for each."""
        options = self.options
        how = {"queries": self.queries, "rounds": 20 * options.rounds, "patience": options.patience / 10}
        try:
            self.on_disk()
            if tool in OURS:
                how.update(files=self.files, folder=self.folder / "store" if "disk" in tool else None)
            else:
                place = {"closure": self.folder / "closure.nt", "folder": None}
                if "disk" in tool:
                    place["folder"] = self.folder / "raw"
                    job("inference.fill_pyoxigraph", options.own_timeout, **place)
                how.update(place)
            return job(f"inference.query_{tool.split()[0]}", options.own_timeout, **how)
        except NoTime as reason:
            # The limit was on all the queries together, so it says nothing of one.
            return NoTime("failed", reason.note) if reason.status == "timeout" else reason


def queried_scale(options):
    return "own" if options.own else "usual" if options.quick else "lubm1"


def pytest_generate_tests(metafunc):
    options = metafunc.config.option
    if metafunc.function is test_query:
        metafunc.parametrize("query", query_files(options))
        return
    if metafunc.function is test_change:
        metafunc.parametrize("scale", ["lubm1", "usual", "tenfold"][options.quick :])
        return
    if options.own:
        scales = ["own"]
    elif options.quick:
        scales = ["usual", "tenfold"]
    else:
        scales = ["small"] * (options.departments > 1) + ["lubm1", "usual", "tenfold"]
    pairs = [(scale, tool) for scale in scales for tool in [*OURS, "reasonable"]]
    # owlrl is far slower than the rest, so it gets the smallest data only.
    pairs.insert(3, (scales[0], "owlrl"))
    metafunc.parametrize("scale, tool", pairs, ids=lambda word: word.replace(" ", "_"))


@pytest.fixture(scope="module")
def workload(options, tmp_path_factory):
    folder = tmp_path_factory.mktemp("inference")

    @cache
    def of(scale):
        (folder / scale).mkdir(exist_ok=True)
        return Workload(scale, options, folder / scale)

    yield of
    shutil.rmtree(folder)


@pytest.mark.own_files
def test_materialise(measure, options, workload, scale, tool):
    work = workload(scale)
    runs = {"owlk in memory": lambda: repeat(work.ours, options.rounds, options.patience)}
    runs["owlk on disk"] = work.on_disk
    measure("Materialisation", work.name, tool, runs.get(tool, lambda: work.peer(tool)), scale)


@pytest.mark.own_files
@pytest.mark.parametrize("tool", QUERY_TOOLS, ids=lambda word: word.replace(" ", "_"))
def test_query(measure, options, workload, query, tool):
    work = workload(queried_scale(options))

    def run():
        every = work.timed_queries(tool)
        if isinstance(every, NoTime):
            raise every
        expect(every.answer[query], work.answers[query], "rows")
        return Timing(every.samples[query], every.peak)

    measure("Queries", f"{query} on {work.name}", tool, run, query)


@pytest.mark.parametrize(
    "figure", ["median", "99th percentile", "fresh run"], ids=lambda word: word.split()[0]
)
@pytest.mark.parametrize("tool", OURS, ids=lambda word: word.replace(" ", "_"))
def test_change(measure, workload, scale, tool, figure):
    work = workload(scale)

    def run():
        every = work.timed_changes(tool)
        samples = every.samples["fresh" if figure == "fresh run" else "change"]
        if figure == "99th percentile":
            samples = [statistics.quantiles(samples, n=100, method="inclusive")[-1]]
        return Timing(samples, every.peak)

    measure("One change under on-commit", f"{work.name}: {figure}", tool, run, f"{scale} {figure}")
