"""`check --format shacl`, for rules and keys together."""

import pyshacl
from rdflib import RDFS, SH, Graph, Literal, Namespace, URIRef

from tests.oracles.rules import PREFIXES

EX = Namespace("http://example.org/")
DATA = """PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#>
:K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id .
:a a :C ; :id 1 ; :p :b . :b a :C ; :id 1 ."""
RULES = """[no links, "{X} links to {Y}"] :- :p(X, Y).
[ex:small, warning] :- :id(_, N), N < 2.
[ground] :- :C(:a)."""
#: What section 3.6 of SHACL demands of a report.
REPORT_SHAPES = """PREFIX sh: <http://www.w3.org/ns/shacl#>
[] sh:targetClass sh:ValidationReport ; sh:property
  [ sh:path sh:conforms ; sh:minCount 1 ; sh:maxCount 1 ; sh:datatype xsd:boolean ] ,
  [ sh:path sh:result ; sh:class sh:ValidationResult ] .
[] sh:targetClass sh:ValidationResult ; sh:property
  [ sh:path sh:focusNode ; sh:minCount 1 ; sh:maxCount 1 ] ,
  [ sh:path sh:resultSeverity ; sh:minCount 1 ; sh:maxCount 1 ; sh:nodeKind sh:IRI ] ,
  [ sh:path sh:sourceConstraintComponent ; sh:minCount 1 ; sh:maxCount 1 ; sh:nodeKind sh:IRI ] ,
  [ sh:path sh:sourceShape ; sh:maxCount 1 ] , [ sh:path sh:value ; sh:maxCount 1 ] ,
  [ sh:path sh:resultPath ; sh:maxCount 1 ] ."""


def report(owlk, folder, data, status):
    (folder / "d.ttl").write_text(PREFIXES + data)
    (folder / "r.rules").write_text(PREFIXES + RULES)
    done = owlk("check", "d.ttl", "r.rules", "--format", "shacl", status=status)
    graph = Graph().parse(data=done.stdout, format="turtle")
    conforms, _, why = pyshacl.validate(graph, shacl_graph=Graph().parse(data=PREFIXES + REPORT_SHAPES))
    assert conforms, why
    return graph


def test_a_report_of_rules_and_keys(owlk, tmp_path):
    graph = report(owlk, tmp_path, DATA, 1)
    assert list(graph.objects(None, SH.conforms)) == [Literal(False)]
    parts = (SH.sourceShape, SH.focusNode, SH.value, SH.resultSeverity)
    found = [tuple(graph.value(each, part) for part in parts) for each in graph.objects(None, SH.result)]
    links, small, ground = (
        URIRef(f"urn:owlk:rule:{name}") for name in ("no%20links", "ex%3Asmall", "ground")
    )
    assert sorted(found, key=str) == sorted(
        [
            (EX.K, EX.a, Literal(1), SH.Violation),
            (EX.K, EX.b, Literal(1), SH.Violation),
            (links, EX.a, EX.b, SH.Violation),
            (small, Literal(1), None, SH.Warning),
            (ground, ground, None, SH.Violation),
        ],
        key=str,
    )
    assert graph.value(links, RDFS.label) == Literal("no links")
    assert (None, SH.resultMessage, Literal(":a links to :b")) in graph


def test_a_report_with_no_result_conforms(owlk, tmp_path):
    graph = report(owlk, tmp_path, ":a :id 5 .", 0)
    assert list(graph.objects(None, SH.conforms)) == [Literal(True)]
    assert (None, SH.result, None) not in graph
