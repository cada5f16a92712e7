"""The inputs that fuzzing starts from: the examples, generated ontologies, and some texts with rare parts."""

import gzip
import io
import json
import random
import re
from pathlib import Path

from owlk_store import formats
from owlk_store.owl.to_rdf import ontology_quads
from tests.formats.ontologies import EX, PREFIXES, random_ontology
from tests.fuzz.checks import NAMES
from tests.mappings.orm_models import Norma, path, tag
from tests.mappings.test_orm_files import VISIO
from tests.rules.test_language import EVERYTHING, HEAD
from tests.store.test_against_oxigraph import FRESH, LITERALS, PATTERNS, TEMPLATES

ROOT = Path(__file__).resolve().parents[2]


def examples(pattern):
    for file in sorted((ROOT / "examples").rglob(pattern)):
        yield file.read_bytes()


def _small_ontologies():
    for seed in range(60):
        ontology = random_ontology(seed, 3)
        # The declarations would be most of the text, and a reader must get by without.
        ontology.axioms, ontology.axiom_annotations = ontology.axioms[-3:], {}
        yield random_ontology(seed, 6) if seed % 10 == 9 else ontology


def generated(format, *more):
    yield from more
    for ontology in _small_ontologies():
        output = io.BytesIO()
        formats.write(ontology_quads(ontology)[0], output, format, PREFIXES)
        yield output.getvalue()


def bare_turtle():
    yield f"""<{EX}k> a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :p , [ owl:inverseOf :q ] .
    :C owl:hasKey (:p) . :a a :C ; :p 1 , "x"@en ; owl:sameAs :b . :b :p <<( :a :p 1 )>> ."""
    for text in generated("turtle"):
        yield re.sub(rb"(?m)^@prefix (%b): .*\n" % "|".join(NAMES).encode(), b"", text)


OBO = r"""format-version: 1.4
ontology: x
date: 01:02:2003 04:05
idspace: Y http://e/y# "why"
subsetdef: s "S"
synonymtypedef: T "t" EXACT
treat-xrefs-as-genus-differentia: Y part_of X:2
owl-axioms: Prefix(:=<http://e/>)\nOntology(SubClassOf(:A :B))

[Term]
id: X:1
name: one\, two ! comment
def: "a \"b\"" [Y:1 "c", http://e/d] {source="e"}
synonym: "uno" EXACT T []
xref: Y:2
intersection_of: X:2
intersection_of: part_of X:3 {cardinality="2"}
relationship: part_of X:2 {gci_relation="part_of", gci_filler="X:3"}
property_value: p "1" xsd:integer

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true
holds_over_chain: part_of part_of
expand_expression_to: "BFO_0000051 some ?Y" []

[Instance]
id: X:4
instance_of: X:1
"""
YAML = """namespaces: {"": "http://e/"}
classes:
  A: &a
    subsumed by: [B, p some C]
  B: *a
  ? not A
  : !!map {}
individuals:
  i: {member of: [A]}
"""
XML = """<?xml version="1.0"?><!DOCTYPE rdf:RDF [<!ENTITY e 'http://e/'>]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&e;" xml:base="&e;">
<A rdf:ID="a" xml:lang="en" rdf:value="1"><p rdf:parseType="Literal"><b>x</b><![CDATA[<]]></p><!-- c -->
<p rdf:parseType="Collection"><B about="b"/></p><rdf:li rdf:nodeID="n"/></A></rdf:RDF>"""
JSON_LD = """{"@context": {"@vocab": "http://e/", "e": "http://e/", "p": {"@type": "@id"}}, "@id": "e:a",
"p": ["b"], "q": {"@list": [1, 2.5, {"@value": "x", "@language": "en"}]}, "@graph": [{"@type": "C"}]}"""


def obo_values():
    for line in OBO.splitlines():
        for shape in range(0, 24, 3):
            yield bytes([shape + len(line) % 3]) + line.partition(":")[2].encode()


def norma():
    for seed in range(12):
        generator = random.Random(seed)
        model = Norma("A")
        model.entity("B", "Code", allowed=["a", "b"])
        first, second = model.fact("<A> p <B>"), model.fact("<B> q <A>", objectified="Q")
        ring = model.fact("<A> r <A>")
        model.subtype("C", "A")
        model.ring(generator.choice(["Acyclic", "Symmetric", "Intransitive"]), *ring)
        model.frequency(2, 3, generator.choice(first)).unique(*generator.sample(first + second, 2))
        joined = path("A", first, second, columns=[first[0], second[1]])
        model.compare(generator.choice(["Subset", "Equality", "Exclusion"]), ring, joined)
        yield re.sub(r"\s+", " ", str(model))
    yield re.sub(r"\s+", " ", str(_populated()))
    yield from examples("*.orm")


def _populated():
    def instance(kind, id, *parts):
        return tag("Instances", tag(kind, *parts, id=id))

    def roles(kind, **attributes):
        return tag("RoleInstances", tag(kind, **attributes))

    model = Norma("A")
    model.value("V", "integer", [(1, 9)])
    model.value("D", "date", [("13/2/2000", "")])
    model.subtype("S", "A")
    model.fact("<A> has <V>", inside={1: [roles("EntityTypeRoleInstance", id="e", ref="v")]})
    played = {0: [roles("FactTypeRoleInstance", id="p", ref="s")]}
    rests = instance("FactTypeInstance", "f", roles("FactTypeRoleInstance", ref="p"))
    model.fact("<S> rests", objectified="Rest", inside=played, extra=[rests])
    few = tag("CardinalityConstraint", tag("Ranges", tag("CardinalityRange", From=0, To=2)))
    for name, part in (
        ("V", instance("ValueTypeInstance", "v", tag("Value", "7"))),
        ("A", instance("EntityTypeInstance", "a", roles("EntityTypeRoleInstance", ref="e"))),
        ("S", instance("EntityTypeSubtypeInstance", "s", tag("SupertypeInstance", ref="a"))),
        ("A", tag("CardinalityRestriction", few)),
    ):
        model.objects[name][1].append(part)
    return model


def orthogonal():
    yield VISIO


def rules():
    yield HEAD + EVERYTHING
    yield from examples("*.rules")


def encoded():
    for text in (XML, JSON_LD, YAML, OBO[:80], "Ontology: <a:é>", "Prefix(:=<a:é>)", "<a:a> <a:b> 'é' ."):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            yield text.replace('"1.0"', f'"1.0" encoding="{encoding}"').encode(encoding)
        yield gzip.compress(text.encode(), mtime=0)


def queries():
    for pattern in PATTERNS:
        yield f"BASE <http://e/> PREFIX a: <b> SELECT * FROM a:g FROM NAMED <h> {{ {pattern} }} LIMIT 1"
        yield f"CONSTRUCT {{ ?s ?p ?o }} WHERE {{ {pattern} }}"
    yield from ("ASK { ?s :p/^:q* (1 [ :p 'a'@en ]) }", "DESCRIBE :a", "CONSTRUCT WHERE { ?s :p ?o }")


def updates():
    for pattern, template in zip(PATTERNS, (TEMPLATES + FRESH) * 2, strict=False):
        yield f"WITH :g DELETE {{ ?s ?p ?o }} INSERT {{ {template} }} USING :h WHERE {{ {pattern} }}"
    for value in LITERALS:
        yield f"INSERT DATA {{ :a :p {value} GRAPH :g {{ [] :q (1) }} }} ; DELETE DATA {{ :a :p {value} }}"
    yield "BASE <http://e/> CREATE SILENT GRAPH <g> ; PREFIX a: <b> COPY DEFAULT TO a:g ; DROP ALL ;"
    yield "ADD :g TO DEFAULT ; MOVE SILENT GRAPH :g TO :h ; CLEAR NAMED ; DELETE WHERE { ?s ?p ?o }"
    yield "LOAD SILENT <urn:x:a> INTO GRAPH :g"
    yield from examples("*.ru")


LITERAL_LINES = """xsd:integer -01|xsd:unsignedByte +255|xsd:decimal 1.50|owl:rational -2/4|xsd:double 1.5E-3
xsd:float -INF|xsd:float 3.4e38|xsd:boolean true|xsd:dateTime -0001-12-31T24:00:00.0+14:00
xsd:dateTimeStamp 2001-01-01T00:00:00Z|xsd:time 23:59:59.5-01:30|xsd:gYearMonth 2001-02|xsd:gYear 12345
xsd:date 2000-02-29Z|xsd:NCName a.b
xsd:gMonthDay --02-29|xsd:gDay ---31|xsd:gMonth --12|xsd:duration -P1Y2M3DT4H5M6.7S|xsd:dayTimeDuration PT36H
xsd:yearMonthDuration P13M|xsd:hexBinary 0aFF|xsd:base64Binary YW Jj YQ==|xsd:anyURI a:b|xsd:language en-GB
xsd:token a b|rdf:PlainLiteral a@en|rdf:XMLLiteral <a xmlns:b="c:d" b:e='1'>&amp;<!--f--></a>"""
REGEXES = r"[a-z-[aeiou]]{2,3}  (ab|c)*d? \p{Lu}\P{IsBasicLatin}+  [^\d\s-]\.\i\c*  a{0}|.{3,}  [\--\]]"
CONDITIONS = (
    "integer > -1.5e3 AND NOT (decimal BETWEEN 1 AND 2 OR double <> 3)",
    "(string)::text = ANY ((ARRAY['a'::character varying, 'b''c'])::text[])",
    "[date] >= '2001-01-01'::date /* c */ OR \"time\" IS NOT NULL -- d",
    "boolean = TRUE AND `integer` NOT IN (1, '2'::integer) AND dateTime < '2001-01-01 10:00:00+01'",
    *("2001-01-01 10:00:00.5+01:00", "10:00", "1e5", "P1Y2M"),
)
TABLES = (
    "a INT PRIMARY KEY DEFAULT 1 CHECK (a > 0), b VARCHAR(5) COLLATE NOCASE UNIQUE DEFAULT 'x'",
    "[a b] DATE NOT NULL DEFAULT '2001-01-01', c REAL DEFAULT 1e3 REFERENCES p, CHECK (c IN (1, 1000))",
    '"a""" DECIMAL(5, 2) DEFAULT 1.5, b BLOB DEFAULT x\'00\', c AS (1), FOREIGN KEY (b) REFERENCES p (name)',
    "a BOOLEAN DEFAULT 1, b CHAR(3) DEFAULT 2, c TIMESTAMP DEFAULT 0, CONSTRAINT k PRIMARY KEY (a, b DESC)",
)
ADDRESSES = ("http://u:p%40@site.invalid:80/a b?default-graph-uri=a:b&key=c#d", "https://[::1]:1/é")


def site_answers():
    def answer(*rows):
        return json.dumps({"head": {"vars": ["s", "o", "rows"]}, "results": {"bindings": rows}})

    subject = {"type": "uri", "value": "a:b"}
    for cell in (
        {"type": "bnode", "value": "b"},
        {"type": "literal", "value": "x", "xml:lang": "en"},
        {"type": "typed-literal", "value": "1", "datatype": NAMES["xsd"] + "double"},
    ):
        row = {"s": subject, "o": cell, "o_exactly": {"value": "1.0 x"}}
        for count in ("1", "2"):
            yield "\n".join(
                [answer(row), answer({"rows": {"value": count}}), answer(row), answer({"s": cell})]
            )


REQUESTS = (
    "timeout=1&encoding=utf-8&lenient&query=%C3%A9\nAccept: text/*;q=0.5, */*\nHost: [::1]:80\nOrigin: http://[::1]:80\n"
    "Authorization: Bearer x\nContent-Type: text/turtle; charset=utf-8\n\n<a> <b> 1 .",
    '\nContent-Type: multipart/form-data; boundary="b"\n\n--b\r\n'
    "Content-Disposition: form-data; name=f; filename*=utf-8''a.ttl\r\nContent-Transfer-Encoding: binary\r\n"
    "Content-Type: text/turtle; charset=latin-1\r\n\r\n<a> <b> 1 .\r\n--b--\r\n",
    "\nContent-Type: text/plain; charset*=utf-8'en'utf-16\n\n<a> <b> 1 .",
)
