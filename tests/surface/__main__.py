"""Add to released.txt what has become public since the last release."""

import sys

from tests.surface.current import surface
from tests.surface.released import FILE, breaks, released

if broken := breaks(released(), now := surface()):
    sys.exit("\n".join(broken))
lines = [f"{subject} | {' '.join(facts)}".rstrip() for subject, facts in now.items()]
FILE.write_text("\n".join(lines) + "\n", encoding="utf-8")
