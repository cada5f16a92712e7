"""Rows of terms as SPARQL's CSV. Oxigraph's own writer leaves an IRI with a comma in it unquoted."""

import csv
from codecs import getwriter
from collections.abc import Iterable
from typing import IO

from pyoxigraph import Literal, NamedNode


def write_csv(columns: list[str], rows: Iterable[Iterable[object]], output: IO[bytes]) -> None:
    writer = csv.writer(getwriter("utf-8")(output))
    writer.writerow(columns)
    writer.writerows([t.value if isinstance(t, NamedNode | Literal) else t for t in row] for row in rows)
