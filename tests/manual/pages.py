"""The pages of the manual, read as GitHub reads them: their fenced blocks, headings and links."""

import re
from dataclasses import dataclass
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md"))]


@dataclass
class Block:
    language: str
    text: str
    line: int
    #: The reason in a comment `<!-- not run: REASON -->` just before the block.
    excuse: str | None


class Page:
    def __init__(self, text):
        self.tokens = MarkdownIt("commonmark").enable("table").parse(text)

    @classmethod
    def at(cls, path):
        return cls((ROOT / path).read_text(encoding="utf-8"))

    def blocks(self):
        for before, token in zip([None, *self.tokens], self.tokens, strict=False):
            if token.type in ("fence", "code_block"):
                mark = before and re.fullmatch(r"<!-- not run: (\S.*) -->\s*", before.content)
                yield Block(token.info.strip(), token.content, token.map[0] + 1, mark[1] if mark else None)

    def anchors(self):
        found = set()
        for before, token in zip(self.tokens, self.tokens[1:], strict=False):
            if before.type == "heading_open":
                words = "".join(child.content for child in token.children)
                anchor = stem = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")
                repeats = 0
                while anchor in found:
                    repeats += 1
                    anchor = f"{stem}-{repeats}"
                found.add(anchor)
        return found

    def links(self, *, in_tables=False):
        for before, token in zip(self.tokens, self.tokens[1:], strict=False):
            if before.type == "td_open" or not in_tables:
                for child in token.children or ():
                    if target := child.attrs.get("href") or child.attrs.get("src"):
                        yield target
