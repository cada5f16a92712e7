"""The `measure` fixture, which makes a cell of the report, and the hooks that write the report."""

import statistics
import uuid

import pytest

from . import report
from .harness import machine, peers
from .harness import options as run_options
from .harness.process import NoTime
from .report.results import Result, Results

RESULTS = pytest.StashKey[list]()
RUN = uuid.uuid4().hex[:8]


class Stopwatch:
    """pytest-benchmark's clock. It moves by the times that were taken inside other processes."""

    def __init__(self):
        self.now = 0.0

    def read(self):
        return self.now

    def advance(self, samples):
        self.now += next(samples)


STOPWATCH = Stopwatch()


def pytest_addoption(parser):
    run_options.declare(parser)


def pytest_configure(config):
    run_options.settle(config.option)
    if config.option.query and not config.option.own:
        raise pytest.UsageError("--query needs --ontology or --data")
    if getattr(config.option, "numprocesses", None):
        raise pytest.UsageError("benchmarks run one at a time: leave out -n")
    config.addinivalue_line("markers", "own_files: a benchmark that can run on the user's files")
    config.stash[RESULTS] = []


def pytest_collection_modifyitems(config, items):
    if config.option.own:
        items[:] = [item for item in items if item.get_closest_marker("own_files")]
    for item in items:
        item.add_marker(pytest.mark.benchmark(timer=STOPWATCH.read))


@pytest.fixture(scope="session")
def options(pytestconfig):
    return pytestconfig.option


@pytest.fixture
def measure(request, benchmark):
    """measure(section, case, tool, run): `run` checks its answer, and returns a Timing or raises NoTime.

    `role` is the name by which a target finds the case, whatever its size.
    """

    def record(section, case, tool, run, role=None):
        result = Result(section, case, tool, role or case, RUN)
        results = request.config.stash[RESULTS]
        try:
            peers.require(tool)
            timing = run()
        except NoTime as reason:
            result.status, result.note, result.seconds = reason.status, reason.note, reason.limit
        else:
            result.seconds, result.rounds = statistics.median(timing.samples), len(timing.samples)
            result.peak, result.note = timing.peak, timing.note
        results.append(result)
        if result.status in ("failed", "wrong") and tool.startswith("owlk"):
            pytest.fail(f"{tool} on {case}: {result.note}", pytrace=False)
        if result.status != "ok":
            (pytest.skip if result.status == "skipped" else pytest.xfail)(f"{tool}: {result.note}")
        benchmark.group, benchmark.name = f"{section}: {case}", tool
        benchmark.extra_info.update(peak_bytes=timing.peak, note=timing.note)
        benchmark.pedantic(STOPWATCH.advance, (iter(timing.samples),), rounds=len(timing.samples))

    return record


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    if not config.stash[RESULTS]:
        return
    folder = config.option.report
    earlier = folder / report.JSON
    results = Results.load(earlier) if config.option.merge and earlier.exists() else Results()
    results.add(RUN, machine.describe(), config.stash[RESULTS])
    terminalreporter.section("report")
    terminalreporter.write_line(report.markdown(results))
    for line in report.write(results, folder):
        terminalreporter.write_line(line)
