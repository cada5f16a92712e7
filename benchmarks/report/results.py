"""The figures of a run, or of several that were merged."""

import json
from dataclasses import asdict, dataclass, field


@dataclass
class Result:
    section: str
    case: str
    tool: str
    role: str
    run: str
    status: str = "ok"  # or skipped, timeout, failed, wrong
    seconds: float | None = None  # the median; after a time-out, the limit
    peak: int | None = None  # bytes
    rounds: int = 0
    note: str = ""

    @property
    def key(self):
        return self.section, self.role, self.tool


@dataclass
class Results:
    runs: dict[str, dict[str, str]] = field(default_factory=dict)
    cells: dict[tuple[str, str, str], Result] = field(default_factory=dict)

    @classmethod
    def load(cls, path):
        saved = json.loads(path.read_text(encoding="utf-8"))
        results = [Result(**fields) for fields in saved["results"]]
        return cls(saved["runs"], {result.key: result for result in results})

    def save(self, path):
        saved = {"runs": self.runs, "results": [asdict(result) for result in self.cells.values()]}
        path.write_text(json.dumps(saved, indent=1) + "\n", encoding="utf-8")

    def add(self, run, machine, results):
        """Newer figures replace older ones. A row that changed its size loses the older size's figures."""
        cases = {(result.section, result.role): result.case for result in results}
        self.cells = {key: old for key, old in self.cells.items() if cases.get(key[:2], old.case) == old.case}
        self.cells.update((result.key, result) for result in results)
        used = {result.run for result in self.cells.values()}
        self.runs = {name: facts for name, facts in {**self.runs, run: machine}.items() if name in used}

    def sections(self):
        """section → case → tool → result"""
        sections = {}
        for result in self.cells.values():
            sections.setdefault(result.section, {}).setdefault(result.case, {})[result.tool] = result
        return sections

    def roles(self, section):
        return list(dict.fromkeys(role for name, role, _ in self.cells if name == section))
