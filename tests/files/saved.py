"""One small file in each format, and the ways in which people save it."""

import gzip
import io
import re
import sqlite3
from functools import cache
from typing import NamedTuple

from owlk_store import convert
from owlk_store.formats.syntaxes import SYNTAXES, by_name

BASE = "http://example.org/base"
NOTE = "crème brûlée\nà Noël"
TURTLE = f'''@prefix : <http://example.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/zoo> a owl:Ontology .
:Animal a owl:Class .
:Bête a owl:Class ; rdfs:subClassOf :Animal ; rdfs:comment """{NOTE}""" .
'''
_RULES = f'''@prefix : <http://example.org/zoo#> .
# Règle
[bête] :- K :Bête(X),
    K :note(X, """{NOTE}""") .
'''
_NORMA = f"""<?xml version="1.0" encoding="utf-8"?>
<ormRoot:ORM2 xmlns:orm="http://schemas.neumont.edu/ORM/2006-04/ORMCore"
  xmlns:ormRoot="http://schemas.neumont.edu/ORM/2006-04/ORMRoot">
<orm:ORMModel id="m" Name="Zoo"><orm:Objects>
<orm:EntityType id="b" Name="Bête"><orm:Notes><orm:Note><orm:Text>{NOTE}</orm:Text></orm:Note></orm:Notes>
</orm:EntityType>
</orm:Objects></orm:ORMModel>
</ormRoot:ORM2>
"""
_ORTHOGONAL = """<?xml version="1.0" encoding="utf-8"?>
<VisioModels><ORMSourceModels><ORMSourceModel><Objects>
<Object ObjectID="1" ObjectName="Bête" ObjectKind="Entity Type"/>
</Objects></ORMSourceModel></ORMSourceModels></VisioModels>
"""
WRITTEN = [syntax.names[0] for syntax in SYNTAXES if syntax.write]
FORMATS = [*WRITTEN, "rules", "norma", "orthogonal", "sqlite"]
XML = ["rdfxml", "owlxml", "norma", "orthogonal"]


class Saved(NamedTuple):
    variant: str
    name: str
    content: bytes
    #: What the user has to say, since the file does not.
    encoding: str | None = None

    def write(self, folder):
        path = folder / self.variant / self.name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.content)
        return path

    @property
    def flags(self):
        return ["--encoding", self.encoding] if self.encoding else []


@cache
def text_of(format):
    own = {"turtle": TURTLE, "trig": TURTLE, "rules": _RULES, "norma": _NORMA, "orthogonal": _ORTHOGONAL}
    if format in own:
        return own[format]
    output = io.BytesIO()
    assert convert(io.BytesIO(TURTLE.encode()), output, format) == []
    return output.getvalue().decode()


def of_text(text, extension):
    """The variants that every text has. The first is the clean file."""
    name, windows = f"zoo.{extension}", text.replace("\n", "\r\n")
    return [
        Saved("clean", name, text.encode()),
        Saved("bom", name, text.encode("utf-8-sig")),
        Saved("utf16-crlf", name, windows.encode("utf-16")),
        Saved("utf16-be", name, ("\ufeff" + text).encode("utf-16-be")),
        Saved("utf16-unmarked", name, text.encode("utf-16-le")),
        Saved("crlf", name, windows.encode()),
        Saved("blank-lines", name, ("\r\n \r\n" + windows).encode("utf-8-sig")),
        Saved("latin1-named", name, text.encode("latin-1"), "latin-1"),
        Saved("cp1252-named", name, windows.encode("cp1252"), "cp1252"),
        Saved("utf8-among-cp1252", name, text.encode(), "cp1252"),
        Saved("gzip", f"{name}.GZ", gzip.compress(windows.encode("utf-16"))),
        *_renamed(text.encode(), extension),
    ]


def _renamed(content, extension):
    return [
        Saved("upper-case", f"ZOO.{extension.upper()}", content),
        Saved("Mes données (été)", f"zoo n°1 100% #é.{extension}", content),
    ]


def _of_xml(text, name):
    body = re.sub(r"<\?xml.*?\?>\s*", "", text)
    root = re.match(r"<([\w:]+)", body)[1]

    def declared(label, inside=body):
        return f"<?xml version='1.0' encoding='{label}'?>\n{inside}"

    entities = f"<!DOCTYPE {root} [\n<!ENTITY e 'ête'>\n<!ENTITY web 'http://'>\n]>\n"
    entities += re.sub(r"(?<=[\"'])http://", "&web;", body).replace('ête"', '&e;"')
    return [
        Saved("latin1-declared", name, ("\n\n" + declared("ISO-8859-1")).encode("latin-1")),
        Saved("cp1252-declared", name, declared("Windows-1252").encode("cp1252")),
        Saved("mac-among-cp1252", name, declared("macintosh").encode("mac-roman"), "cp1252"),
        Saved("utf16-declared", name, declared("UTF-16").encode("utf-16")),
        Saved("undeclared", name, body.encode()),
        Saved("entities", name, declared("UTF-8", entities).encode()),
    ]


def _database(encoding):
    connection = sqlite3.connect(":memory:")
    connection.executescript(
        f"PRAGMA encoding = '{encoding}'; CREATE TABLE Bête (id INTEGER PRIMARY KEY, note TEXT);"
        f"INSERT INTO Bête VALUES (1, '{NOTE}');"
    )
    return connection.serialize()


@cache
def variants(format):
    """All the ways to save the file of a format. The first is the clean one."""
    if format == "sqlite":
        clean = _database("UTF-8")
        return [
            Saved("clean", "zoo.sqlite", clean),
            Saved("utf16", "zoo.db", _database("UTF-16le")),
            Saved("gzip", "zoo.db.gz", gzip.compress(clean)),
            Saved("owl", "zoo.owl", clean),
            *_renamed(clean, "sqlite"),
        ]
    text = text_of(format)
    extension = "xml" if format == "orthogonal" else by_name(format).extensions[0]
    found = of_text(text, extension)
    found += [Saved("owl", "zoo.owl", text.encode()), Saved("no-extension", "zoo", text.encode("utf-16"))]
    if format in ("turtle", "ntriples", "functional"):
        found.append(Saved("rules", "zoo.rules", text.encode()))
    return found + (_of_xml(text, f"zoo.{extension}") if format in XML else [])
