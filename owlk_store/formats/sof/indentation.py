"""Text copied from print, such as the report's figure, has lines that stand one column off."""

import re

#: Levels are at least this far apart, or a stray line could belong to either.
_STEP = 3


def aligned(text: str) -> tuple[str, list[int]]:
    """The text with each stray line moved to its level, and the numbers of those lines: none if in doubt."""
    if re.search(r"(?m)\s[|>][0-9+-]*[ \t]*(?:#.*)?\r?$", text):  # a block of text keeps its indentation
        return text, []
    lines, moved = text.split("\n"), []
    levels, opens = [0], False
    for index, line in enumerate(lines):
        content = line.lstrip(" ")
        if not content.strip() or content[0] == "#":
            continue
        indent = len(line) - len(content)
        while levels[-1] > indent + 1:
            levels.pop()
            opens = False
        step = indent - levels[-1]
        if step >= _STEP:
            levels.append(indent)
        elif step == 2 or (step == 1 and opens):
            return text, []
        elif step:
            lines[index] = " " * levels[-1] + content
            moved.append(index + 1)
        opens = content.partition(" #")[0].rstrip().endswith((":", "-"))
    return "\n".join(lines), moved
