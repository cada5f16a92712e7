"""The table of syntaxes, and the choice of one by name, extension or content.

To add a syntax, add a row. Its functions import their parser when called, to keep start-up short.
"""

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import IO, Final, NamedTuple

from pyoxigraph import Quad, RdfFormat, Triple, parse

from owlk_store.errors import InputError
from owlk_store.formats.abstract.signature import ABSTRACT
from owlk_store.formats.document import Document, LeftOut, Source
from owlk_store.formats.parsing import parse_turtle_family
from owlk_store.formats.sof import signature as sof

#: Takes the quads, a stream and the prefixes, and returns what the syntax could not hold.
Writer = Callable[[Iterable[Quad] | Iterable[Triple], IO[bytes], dict[str, str]], list[LeftOut]]


class Syntax(NamedTuple):
    title: str
    #: What `format` may be: the usual name first, then other names and media types.
    names: tuple[str, ...]
    extensions: tuple[str, ...]
    #: Matches the opening of a text in this syntax, and of no text in a later row.
    signature: bytes
    parse: Callable[[Source], Document]
    write: Writer | None = None
    holds_graphs: bool = False
    #: Whether it is a syntax of RDF. The others say axioms, and their signatures leave no doubt.
    holds_triples: bool = False


def _parse_rdfxml(source: Source) -> Document:
    from owlk_store.formats.rdfxml import parse_rdfxml

    return parse_rdfxml(source)


def _parse_jsonld(source: Source) -> Document:
    from owlk_store.formats.jsonld import parse_jsonld

    return parse_jsonld(source)


def _parse_functional(source: Source) -> Document:
    from owlk_store.formats.functional import read_functional

    return read_functional(source)


def _write_functional(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    from owlk_store.formats.functional.writer import write_functional

    return write_functional(quads, output, prefixes)


def _parse_owlxml(source: Source) -> Document:
    from owlk_store.formats.owlxml import read_owlxml

    return read_owlxml(source)


def _write_owlxml(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    from owlk_store.formats.owlxml import write_owlxml

    return write_owlxml(quads, output, prefixes)


def _parse_abstract(source: Source) -> Document:
    from owlk_store.formats.abstract.reader import read_abstract

    return read_abstract(source)


def _write_abstract(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    from owlk_store.formats.abstract.writer import write_abstract

    return write_abstract(quads, output, prefixes)


def _parse_obo(source: Source) -> Document:
    from owlk_store.formats.obo.reader import read_obo

    return read_obo(source)


def _write_obo(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    from owlk_store.formats.obo.writer import write_obo

    return write_obo(quads, output, prefixes)


def _parse_sof(source: Source, json: bool) -> Document:
    from owlk_store.formats.sof.reader import read_json, read_yaml

    return read_json(source) if json else read_yaml(source)


def _write_sof(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str], json: bool
) -> list[LeftOut]:
    from owlk_store.formats.sof.writer import write_json, write_yaml

    return (write_json if json else write_yaml)(quads, output, prefixes)


def _parse_orm(source: Source) -> Document:
    from owlk_store.mappings.orm.reading import read_orm

    return read_orm(source)


def _parse_manchester(source: Source) -> Document:
    from owlk_store.formats.manchester.reader import read_manchester

    return read_manchester(source)


def _write_manchester(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    from owlk_store.formats.manchester.writer import write_manchester

    return write_manchester(quads, output, prefixes)


def _parse_rules(source: Source) -> Document:
    from owlk_store.formats.rules import read_rules

    return read_rules(source)


def _rdf(
    syntax: RdfFormat,
    names: str,
    extensions: str,
    signature: bytes,
    parse: Callable[[Source], Document] | None = None,
) -> Syntax:
    """A row for a syntax that Oxigraph reads and writes."""

    def write(
        quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
    ) -> list[LeftOut]:
        from owlk_store.formats.rdf_writing import write_rdf

        return write_rdf(quads, output, prefixes, syntax)

    return Syntax(
        syntax.name,
        (*names.split(), syntax.media_type),
        tuple(extensions.split()),
        signature,
        parse or partial(parse_turtle_family, syntax=syntax),
        write,
        syntax.supports_datasets,
        holds_triples=True,
    )


def _unread(title: str, signature: bytes, advice: str = "Save it as RDF/XML or Turtle.") -> Syntax:
    """A row for something that is often taken for RDF, so that the message can say what it is."""

    def refuse(source: Source) -> Document:
        raise source.error(f"this is {title}, which cannot be read. {advice}", None)

    return Syntax(title, (), (), signature, refuse)


_XML_PROLOG: Final = rb"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+"
_COMMENTS: Final = rb"(?:\s++|#[^\n]*+)*+"
_XML: Final = rb"\s*<(?:\?xml\s|!--|!DOCTYPE\s|[\w:.-]+\s+[\w:.-]+\s*=\s*[\"'])"
_JSON: Final = rb'\s*(?:\{\s*"|\[\s*\{|(?:\[\s*\]|\{\s*\})\s*\Z)'
_NODE: Final = rb"(?:<[^>\s]*+>|_:[^\s<]++)[ \t]*+"
_LITERAL: Final = rb'"(?:[^"\\\n]|\\.)*+"(?:@[\w-]++|\^\^<[^>\s]*+>)?+[ \t]*+'
_QUAD: Final = rb"(?m)(?:[^\n]*+\n)*?" + _NODE * 2 + b"(?:%b|%b)%b" % (_NODE, _LITERAL, _NODE) + rb"\."
_TURTLE_START: Final = rb"[@<\[({]|[\w\x80-\xff.-]*+:|(?i:prefix|base|graph|version)\b|\Z"
_TURTLE: Final = b"(?!%b|%b)%b(?:%b)" % (_XML, _JSON, _COMMENTS, _TURTLE_START)
_DECLARATION: Final = rb"(?:@prefix|@base|(?i:prefix|base)\s)[^<>\n]*+<[^>\s]*+>\s*+\.?"
# No statement of Turtle starts with `:-`, `[name] :-`, `[name,`, `K p` or `p(`.
_RULE: Final = rb"@closed\b|:-|\[[^\[\],\"\n]++\]%b:-|\[[\w .-]++,|K\s++\w|[a-z][\w-]*+\s*+\(" % _COMMENTS
_RULES: Final = rb"(?:%b%b)*+%b(?:%b)" % (_COMMENTS, _DECLARATION, _COMMENTS, _RULE)
# Comments and lines with tags, up to a tag that only OBO has or a stanza.
_OBO: Final = (
    rb"(?:\s*+(?:!|[\w-]++ *+:)[^\r\n]*+)*?\s*+"
    rb"(?:(?:format-version|default-namespace|saved-by|subsetdef) *+:|(?i:\[(?:Term|Typedef|Instance)\]))"
)
_FRAME: Final = _COMMENTS + rb"[A-Z]\w+:"

SYNTAXES: Final = (
    _unread(
        "an HTML page",
        rb"(?is)(?:\s++|<\?.*?\?>|<!--.*?-->)*+<(?:(?:!doctype\s+html|html)[\s>]"
        rb"|(head|body|title|h1|center|script)[\s>](?=.*?</\1>))",
        "A download may have saved an error page, or the page about the file, in its place.",
    ),
    _unread(
        "a web server's error message",
        rb"\s*+(?:[45]\d\d:? [A-Z][^\n]{0,80}+\s*+\Z|(?:<\?xml[^>]*+>\s*+)?<Error>\s*+<Code>)",
        "The download failed. Get the file again.",
    ),
    Syntax(
        "OWL/XML",
        ("owlxml", "owx", "owl/xml", "owl-xml", "application/owl+xml"),
        ("owx",),
        _XML_PROLOG + rb"<(?:[\w.-]+:)?Ontology(?:\s(?![^>]*:about\s*=)|>\s*<(?:Prefix|Declaration)\b)",
        _parse_owlxml,
        _write_owlxml,
    ),
    Syntax(
        "OWL-K abstract syntax", ("abstract", "abs"), ("abs",), ABSTRACT, _parse_abstract, _write_abstract
    ),
    Syntax(
        "OWL functional syntax",
        ("functional", "ofn", "owl-functional", "text/owl-functional"),
        ("ofn", "fss"),
        _COMMENTS + rb"(?:Prefix|Ontology|Namespace)" + _COMMENTS + rb"\(",
        _parse_functional,
        _write_functional,
    ),
    Syntax(
        "Structured Ontology Format in YAML",
        ("sof", "yaml", "sof-yaml", "application/yaml"),
        ("yaml", "yml", "sof"),
        sof.YAML,
        partial(_parse_sof, json=False),
        partial(_write_sof, json=False),
    ),
    Syntax(
        "Structured Ontology Format in JSON",
        ("sof-json",),
        ("sof.json",),
        sof.JSON,
        partial(_parse_sof, json=True),
        partial(_write_sof, json=True),
    ),
    Syntax(
        "an ORM model",
        ("orm", "norma", "orthogonal", "application/orm+xml"),
        ("orm",),
        _XML_PROLOG + rb"<(?:[\w.-]+:)?(?:ORM2|ORMModel|VisioModels)[\s/>]",
        _parse_orm,
    ),
    Syntax("constraint rules", ("rules", "text/x-owlk-rules"), ("rules",), _RULES, _parse_rules),
    Syntax(
        "Manchester syntax",
        ("manchester", "omn", "owl-manchester", "text/owl-manchester"),
        ("omn",),
        _COMMENTS + rb"(?:Prefix|Ontology):(?:[\s<]|\Z)",
        _parse_manchester,
        _write_manchester,
    ),
    Syntax("OBO", ("obo", "text/obo"), ("obo",), _OBO, _parse_obo, _write_obo),
    _unread("a Git LFS pointer", rb"version https://git-lfs", "Get the file itself with `git lfs pull`."),
    _rdf(RdfFormat.RDF_XML, "rdfxml rdf/xml rdf-xml xml rdf owl", "rdf owl xml rdfs", _XML, _parse_rdfxml),
    _rdf(RdfFormat.JSON_LD, "jsonld json-ld json", "jsonld json", _JSON, _parse_jsonld),
    _rdf(RdfFormat.N_QUADS, "nquads n-quads nq", "nq nquads", _QUAD),
    # TriG includes Turtle and N-Triples, so it takes whatever has no telling extension.
    _rdf(RdfFormat.TRIG, "trig", "trig", _TURTLE),
    _rdf(RdfFormat.TURTLE, "turtle ttl", "ttl turtle n3", _TURTLE),
    _rdf(RdfFormat.N_TRIPLES, "ntriples n-triples nt", "nt ntriples", _TURTLE),
)

_OPENING: Final = 1 << 16


def by_name(name: str | RdfFormat) -> Syntax:
    """The syntax with this name, extension or media type."""
    text = name if isinstance(name, str) else name.media_type
    wanted = text.partition(";")[0].strip().lower().removeprefix(".")
    for syntax in SYNTAXES:
        if wanted in syntax.names or wanted in syntax.extensions:
            return syntax
    known = ", ".join(sorted(syntax.names[0] for syntax in SYNTAXES if syntax.names))
    raise InputError(f"unknown format {text!r}. The formats are {known}.")


def by_extension(path: str) -> Syntax | None:
    name = path.lower().removesuffix(".gz")
    extension = "sof.json" if name.endswith(".sof.json") else os.path.splitext(name)[1][1:]
    return next((syntax for syntax in SYNTAXES if extension in syntax.extensions), None)


def for_output(format: str | RdfFormat | None, path: str | None) -> Syntax:
    """The syntax that is named, else that of the extension, else TriG."""
    return by_name(format) if format else by_extension(path or "") or by_name("trig")


def refuse_impostor(source: Source) -> None:
    """Raise if the text is one of the things that a failed download leaves in the place of a file."""
    for syntax in SYNTAXES:
        if not syntax.names and re.match(syntax.signature, source.content[:_OPENING]):
            syntax.parse(source)


def _opens_with_triple(opening: bytes) -> bool:
    try:
        return next(parse(opening, RdfFormat.TRIG, base_iri="file:///", lenient=True), None) is not None
    except SyntaxError:
        return False


def detect(source: Source) -> Syntax:
    """The syntax of the extension if the text fits it, else the first syntax that the text fits."""
    opening = source.content[:_OPENING]
    claimed = by_extension(source.name)
    if claimed is not None and claimed.signature in (sof.YAML, sof.JSON) and re.match(sof.SLIPPED, opening):
        return by_name("sof") if re.match(sof.YAML, opening) else claimed
    fitting = next((syntax for syntax in SYNTAXES if re.match(syntax.signature, opening)), None)
    if fitting is None:
        return claimed or by_name("trig")  # whose parser will say what is wrong
    if claimed is not None and claimed.extensions == ("omn",) and re.match(_FRAME, opening):
        return claimed  # frames with no header, which look like Turtle
    if claimed is not None and claimed.signature == _RULES and fitting.signature == _TURTLE:
        return fitting if _opens_with_triple(opening) else claimed  # rules with a slip in the first of them
    if claimed is None or claimed is fitting or not fitting.holds_triples:
        return fitting
    if claimed.names[0] in ("ntriples", "nquads") and re.match(_COMMENTS + _DECLARATION, opening):
        return fitting  # neither has prefixes
    # N-Quads that start with the default graph look like TriG.
    still_fits = _TURTLE if claimed.signature == _QUAD else claimed.signature
    return claimed if re.match(still_fits, opening) else fitting
