import json
import re

import pytest
import yaml

from owlk_store.errors import InputError, LimitError
from owlk_store.formats import read
from owlk_store.formats.functional import parse_functional
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf import ontology_quads
from owlk_store.owl.to_rdf.extras import Rule
from tests.formats.ontologies import EX, random_ontology, same_axioms, statements, written

HEAD = f'namespaces: {{"": "{EX}"}}\n'
FORMATS = ("sof", "sof-json")


def functional(body, prefixes=f"Prefix(:=<{EX}>)"):
    return parse_functional(f"{prefixes} Ontology({body})")[0]


def says(text, body):
    return same_axioms(functional(body), read(data=HEAD + text).quads, declarations=False)


def declared(quads):
    return {axiom.entity for axiom in structure_of(quads)[0].axioms if isinstance(axiom, m.Declaration)}


def test_the_figure_of_the_report(shared):
    report = (shared / "papers/kweb-2007-user-syntaxes.txt").read_text(encoding="utf-8")
    document = read(data=re.search(r"```\n(namespaces:.*?)```", report, re.DOTALL)[1])
    expected = functional(
        """SubClassOf(:Wine food:PotableLiquid) SubClassOf(:Wine ObjectExactCardinality(1 :hasMaker))
        SubClassOf(:Wine ObjectSomeValuesFrom(:locatedIn :Region))
        EquivalentClasses(:TableWine ObjectIntersectionOf(:Wine ObjectHasValue(:hasSugar :Dry)))
        InverseObjectProperties(:hasMaker :producesWine) FunctionalObjectProperty(:hasMaker)
        ObjectPropertyRange(:locatedIn :Region) TransitiveObjectProperty(:locatedIn)
        ClassAssertion(:Wine :StonleighSauvignonBlanc)
        ObjectPropertyAssertion(:hasSugar :StonleighSauvignonBlanc :Dry)
        ObjectPropertyAssertion(:hasMaker :StonleighSauvignonBlanc :Stonleigh)
        ObjectPropertyAssertion(:locatedIn :StonleighSauvignonBlanc :NewZealandRegion)""",
        "Prefix(:=<{}>) Prefix(food:=<{food}>)".format(document.prefixes[""], food=document.prefixes["food"]),
    )
    assert same_axioms(expected, document.quads, declarations=False)
    (warning,) = document.warnings
    assert "not valid YAML. It was read with these lines moved" in warning


@pytest.mark.parametrize(
    "text",
    [
        "classes:\n  A:\n    subsumed by: [B]\n   subsumes: [C]",
        "classes:\n    A:\n     B:\n   C:",
        "annotations:\n    rdfs:label: |\n        a\n         b\n   rdfs:comment: c",
    ],
)
def test_a_stray_line_is_not_moved_if_in_doubt(text):
    with pytest.raises(InputError, match="invalid YAML"):
        read(data=HEAD + text)


CHARACTERISTICS = ("functional", "inverse functional", "reflexive", "irreflexive", "symmetric", "asymmetric")
ROWS = [
    ("classes: {C: {subsumed by: [D], subsumes: [E]}}", "SubClassOf(:C :D) SubClassOf(:E :C)"),
    (
        "classes: {C: {equivalent to: D, disjoint from: {E: }}}",
        "EquivalentClasses(:C :D) DisjointClasses(:C :E)",
    ),
    ("classes: {C: {disjoint union of: [[D, E]]}}", "DisjointUnion(:C :D :E)"),
    ("classes: {C: {disjoint union of: [D, E]}}", "DisjointUnion(:C :D :E)"),
    (
        "classes: {C: {domain of: [r], range of: [s]}}",
        "ObjectPropertyDomain(:r :C) ObjectPropertyRange(:s :C)",
    ),
    ("classes: {r some C: {members: [i]}}", "ClassAssertion(ObjectSomeValuesFrom(:r :C) :i)"),
    (
        "properties: {r: {subsumed by: [s], subsumes: [t, [u, v-]]}}",
        "SubObjectPropertyOf(:r :s) SubObjectPropertyOf(:t :r) "
        "SubObjectPropertyOf(ObjectPropertyChain(:u ObjectInverseOf(:v)) :r)",
    ),
    (
        "properties: {r: {equivalent to: [s], inverse: [t], disjoint from: [u]}}",
        "EquivalentObjectProperties(:r :s) InverseObjectProperties(:r :t) DisjointObjectProperties(:r :u)",
    ),
    (
        "properties: {r-: {domain: [C], range: [D], functional: false}}",
        "ObjectPropertyDomain(ObjectInverseOf(:r) :C) ObjectPropertyRange(ObjectInverseOf(:r) :D)",
    ),
    *(
        (form % word, word.title().replace(" ", "") + "ObjectProperty(:r)")
        for word in (*CHARACTERISTICS, "transitive")
        for form in ("properties: {r: [%s]}", "property axioms: [{%s: r}]")
    ),
    (
        "properties: {r: {related: [{i: j}], not related: {j: i}}}",
        "ObjectPropertyAssertion(:r :i :j) NegativeObjectPropertyAssertion(:r :j :i)",
    ),
    (
        "individuals: {i: {same as: [j], different from: [k], member of: [C], not related: {r: [j]}}}",
        "SameIndividual(:i :j) DifferentIndividuals(:i :k) ClassAssertion(:C :i) "
        "NegativeObjectPropertyAssertion(:r :i :j)",
    ),
    (
        "facts: [{i: C}, {{i: j}: r}, {not related: {{j: i}: r}}]",
        "ClassAssertion(:C :i) ObjectPropertyAssertion(:r :i :j) NegativeObjectPropertyAssertion(:r :j :i)",
    ),
    (
        "facts: [same: [i, j, k], different: [a, b, c]]",
        "SameIndividual(:i :j :k) DifferentIndividuals(:a :b :c)",
    ),
    (
        "class axioms: [disjoint: [A, B, C], equal: [D, E], C: D, disjoint union: {F: [A, B]}]",
        "DisjointClasses(:A :B :C) EquivalentClasses(:D :E) SubClassOf(:C :D) DisjointUnion(:F :A :B)",
    ),
    (
        "property axioms: [disjoint: [r, s], equal: [t, u], r: t, {[r, s]: u}]",
        "DisjointObjectProperties(:r :s) EquivalentObjectProperties(:t :u) SubObjectPropertyOf(:r :t) "
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :u)",
    ),
    (
        "property axioms: [domain: {r: C}, range: {r: D}, inverse: {r: s}]",
        "ObjectPropertyDomain(:r :C) ObjectPropertyRange(:r :D) InverseObjectProperties(:r :s)",
    ),
    (
        "class axioms: [A: never r, B: always r-, C: \"'some'\", D: 'r someonly [A, B]']",
        "SubClassOf(:A ObjectMaxCardinality(0 :r)) SubClassOf(:C :some) "
        "SubClassOf(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing)) "
        "SubClassOf(:D ObjectIntersectionOf(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:r :B) "
        "ObjectAllValuesFrom(:r ObjectUnionOf(:A :B))))",
    ),
]


@pytest.mark.parametrize(("text", "body"), ROWS)
def test_the_table_of_the_report(text, body):
    assert says(text, body)


def test_collections_of_names_declare():
    quads = read(data=HEAD + "classes: [C]\nproperties: {r: null}\nindividuals:\n  i:\n").quads
    assert declared(quads) == {m.Class(EX + "C"), m.ObjectProperty(EX + "r"), m.NamedIndividual(EX + "i")}


def test_keys():
    assert says(
        "data properties: [d]\nclasses:\n  A: {identified by: [r, d], has key: [[r-], [d]]}\n"
        "  B: {identified by: {name: K, properties: [d]}}",
        "ICAssertion(:A (:r) (:d)) HasKey(:A (ObjectInverseOf(:r)) ()) HasKey(:A () (:d)) "
        "ICAssertion(:K :B () (:d))",
    )


def test_yaml_types_change_no_name():
    names = ("no", "null", "1.0", "007", "1_000", "true", "2001-01-01", "on", "0x1F")
    assert says(
        "classes:\n" + "".join(f"  {name}:\n    members: [{name}]\n" for name in names),
        " ".join(f"ClassAssertion(<{EX}{name}> <{EX}{name}>)" for name in names),
    )


def test_data_values():
    values = (
        '[007, 1.50, 1e3, True, "5", no, 2001-01-01, {value: a, language: EN}, {value: 5, datatype: xsd:int}]'
    )
    literals = (
        '"007"^^xsd:integer "1.50"^^xsd:decimal "1e3"^^xsd:double "true"^^xsd:boolean "5" "no" "2001-01-01" '
        '"a"@en "5"^^xsd:int'
    )
    assert says(
        f"data properties: [d]\nindividuals: {{i: {{related: {{d: {values}}}}}}}",
        " ".join(f"DataPropertyAssertion(:d :i {one})" for one in literals.split()),
    )


@pytest.mark.parametrize("key", ['""', "~", "null", "? "])
def test_the_default_namespace(key):
    binding = f"? \n  : {EX}" if key == "? " else f"{key}: {EX}"
    assert declared(read(data=f"namespaces:\n  {binding}\nclasses: [C]").quads) == {m.Class(EX + "C")}


def test_names_with_no_default_namespace():
    assert declared(read(data=f"ontology iri: {EX}o\nclasses: [C]").quads) == {m.Class(EX + "o#C")}
    assert declared(read(data="classes: [C]", base=EX).quads) == {m.Class(EX + "C")}
    with pytest.raises(InputError, match="line 1, column 11: there is no default namespace"):
        read(data="classes: [C]")


def test_aliases_and_merges():
    assert says(
        "classes:\n  A: &frame {subsumed by: &up [U], members: [i]}\n  B: {subsumed by: *up}\n"
        "  C: {<<: *frame, members: [j]}",
        "SubClassOf(:A :U) SubClassOf(:B :U) SubClassOf(:C :U) ClassAssertion(:A :i) ClassAssertion(:C :j)",
    )


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (HEAD + "classes: {A: {subsumed by: B}, A: {subsumed by: C}}", 32),
        (
            f'{{"namespaces": {{"": "{EX}"}},\n'
            '"classes": {"A": {"subsumed by": "B", "subsumed by": "C"}}}',
            39,
        ),
    ],
)
def test_a_repeated_key_is_read_and_reported(text, column):
    document = read(data=text)
    assert same_axioms(functional("SubClassOf(:A :B) SubClassOf(:A :C)"), document.quads, declarations=False)
    (warning,) = document.warnings
    assert re.search(f"line 2, column {column}: the key .* is repeated", warning)


BOMB = "facts: [&a0 [x, x, x], " + "".join(f"&a{n + 1} [{f'*a{n}, ' * 9}], " for n in range(30)) + "]"
TOWER = "facts: [&a0 [x], " + "".join(f"&a{n + 1} [*a{n}], " for n in range(300)) + "]"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("clases: [A]", "1: expected a key of the Structured Ontology Format.*did you mean 'classes'"),
        ("classes: {é😀: {subsumed_by: B}}", "16: expected a key of the frame.*did you mean 'subsumed by'"),
        ("classes: {A: {colour: B}}", "15: .*The keys are: subsumed by, subsumes"),
        ("classes: {A: {subsumed by: [r some]}}", "35: expected .*found the end"),
        ('classes: {A: {subsumed by: "B and x:C"}}', "35: the prefix x: is not declared"),
        ('classes: {A: {subsumed by: "\\x42 and x:C"}}', "28: at character 7 of this string: the prefix"),
        ("classes: {A: {subsumed by: [[B]]}}", "29: expected a class expression, found a collection"),
        ("classes: {A: {identified by: [[]]}}", "31: expected a collection of 1 or more"),
        ("classes: {A: {identified by: {name: K}}}", "30: expected the key 'properties'"),
        (
            "classes: {A: {identified by: [{name: K, properties: r}, {name: K, properties: s}]}}",
            "64: two different keys",
        ),
        (
            "classes: {A: {members: K, identified by: {name: K, properties: r}}}",
            "49: .*key and an individual",
        ),
        ("classes: {not A: {disjoint union of: [B, C]}}", "11: expected the name of a class"),
        ("class axioms: [disjiont: [A, B]]", "16: .*did you mean 'disjoint'"),
        ("class axioms: [A]", "16: expected an axiom"),
        ("properties: {r: {transitive: maybe}}", "30: expected true, false or nothing"),
        ("individuals: {i: {related: {name: Ann Lee}}}", "39: .*under 'data properties'"),
        ("annotations: {rdfs:label: {value: a, language: 1-}}", "48: invalid language tag"),
        ("annotations: {rdfs:label: }", "27: expected a string"),
        ("annotations: {rdfs:label: null}", "27: expected a string"),
        ("classes: [A, B}", "15: invalid YAML: expected ',' or ']'"),
        ("classes: [A\x01]", "12: invalid YAML: a control character"),
        ("classes: !!python/object:os.system [A]", "10: the YAML tag .* has no meaning"),
        ("classes: *missing", "10: the alias .* has no anchor"),
        ("classes: &a [*a]", "14: the alias .* is inside"),
        ("--- {classes: [A]}", "5: expected one YAML document"),
        pytest.param(BOMB, r"\d+: the aliases stand for more than 1,000,000 characters", id="bomb"),
        pytest.param(TOWER, r"\d+: .*nested more than 200 deep", id="tower"),
        pytest.param("facts: " + "[" * 100_000, r"\d+: .*nested more than 200 deep", id="deep"),
        pytest.param("class axioms: [A: " + "not " * 5000 + "B]", r"\d+: .*nested more than 200", id="not"),
    ],
)
def test_errors(text, words):
    with pytest.raises(LimitError if "more than" in words else InputError, match="line 2, column " + words):
        read(data=HEAD + text)


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ('["A",]}', "6: invalid JSON: expected a value, found ']'"),
        ('["A" "B"]}', "6: invalid JSON: expected ',' or ']'"),
        ("{A: null}}", "2: invalid JSON: expected a key in double quotes"),
        ('["A\\q"]}', "4: invalid JSON: invalid"),
        ('["\\ud83d"]}', "2: invalid JSON: a string has half"),
        ('["A"]', "6: invalid JSON: expected ',' or '}', found the end"),
        ("[]} x", "5: invalid JSON: expected the end of the file"),
        pytest.param("[" * 100_000, "200: .*nested more than 200 deep", id="deep"),
    ],
)
def test_errors_in_json(rest, words):
    with pytest.raises(LimitError if "more than" in words else InputError, match="line 2, column " + words):
        read(data='{"classes":\n' + rest, base=EX)


@pytest.mark.parametrize("name", ["a.json", "a.sof.json", "a.yaml", "a.txt", "a.owl"])
def test_the_content_tells_the_format(tmp_path, name):
    linked = {"classes": "x", "@id": EX + "C", "@type": "http://www.w3.org/2002/07/owl#Class"}
    structured = {"annotations": {"rdfs:label": "😀"}, "classes": [f"<{EX}C>"]}
    for text in (json.dumps(linked), json.dumps(structured), f"# note\r\n---\r\nclasses:\r\n- <{EX}C>\r\n"):
        (tmp_path / name).write_bytes(text.encode("utf-16"))
        assert declared(read([tmp_path / name]).quads) == {m.Class(EX + "C")}


@pytest.mark.parametrize(("name", "text"), [("a.yml", "clases: [A]"), ("a.sof.json", '{"clases": ["A"]}')])
def test_a_slip_in_the_first_key(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match="did you mean 'classes'"):
        read([tmp_path / name])


def test_imports_are_followed(tmp_path):
    (tmp_path / "a.yaml").write_text(f"imports: [{EX}b]")
    (tmp_path / "b.yaml").write_text(f"ontology iri: {EX}b\nclasses: [C]")
    assert declared(read([tmp_path / "a.yaml"]).quads) == {m.Class(EX + "b#C")}


def comes_back(quads, text):
    """Frames declare, so a built-in name or an individual may gain a declaration."""
    back = read(data=text, known=lambda iri: True)
    assert back.warnings == []
    before, after = statements(quads), statements(back.quads)
    assert before - after == set()
    assert all(re.match(r"Declaration\((NamedIndividual|.*www\.w3\.org)", line) for line in after - before)
    return True


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(n, marks=pytest.mark.slow) for n in range(8, 100))]
)
def test_random_ontologies_come_back(format, seed):
    ontology = random_ontology(seed, 60, rules=False, imports=seed % 3 == 0)
    assert any(isinstance(axiom, m.ICAssertion | m.HasKey) for axiom in ontology.axioms)
    quads = ontology_quads(ontology)[0]
    text, left_out = written(quads, format)
    assert left_out == []
    assert comes_back(quads, text)


@pytest.mark.parametrize("seed", range(3))
def test_other_readers_see_the_same_in_both_forms(seed):
    quads = ontology_quads(random_ontology(seed, rules=False))[0]
    data = json.loads(written(quads, "sof-json")[0])
    assert yaml.safe_load(written(quads, "sof")[0]) == data
    assert comes_back(quads, json.dumps(data, sort_keys=True))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    "name",
    [
        "koala.owl",
        "owl2-primer.owl",
        *(
            pytest.param(one, marks=pytest.mark.slow)
            for one in ("pizza.owl", "gist.ttl", "time.ttl", "sio.owl.gz")
        ),
    ],
)
def test_real_ontologies_come_back(shared, name, format):
    document = read([shared / "ontologies" / name], known=lambda iri: True)
    text, left_out = written(document.quads, format, document.prefixes)
    assert left_out == []
    assert comes_back(document.quads, text)


def test_rules_are_listed():
    ontology = random_ontology(3, 120, annotations=False)
    rules = [axiom for axiom in ontology.axioms if isinstance(axiom, Rule)]
    _, left_out = written(ontology_quads(ontology)[0], "sof")
    assert rules
    assert [one.what.partition("(")[0] for one in left_out] == ["DLSafeRule"] * len(rules)


def test_a_property_of_two_kinds():
    body = """Declaration(DataProperty(:p)) Declaration(ObjectProperty(:p)) Declaration(NamedIndividual(:i))
    DataPropertyAssertion(:p :i "j") ObjectPropertyAssertion(:p :i :j)"""
    quads = ontology_quads(functional(body))[0]
    assert same_axioms(quads, read(data=written(quads, "sof")[0]).quads)
    quads = ontology_quads(functional(body + 'SubClassOf(:A DataHasValue(:p "j"))'))[0]
    (lost,) = written(quads, "sof")[1]
    assert "DataHasValue" in lost.what


def test_the_example_of_the_manual(owlk, checkout, tmp_path):
    manual = (checkout / "docs/syntaxes.md").read_text(encoding="utf-8")
    (tmp_path / "a.yaml").write_text(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    owlk("convert", "a.yaml", "b.sof.json")
    assert "classes" in json.loads((tmp_path / "b.sof.json").read_text(encoding="utf-8"))
    assert "NationHistoryKey" in owlk("keys", "b.sof.json").stdout
    owlk("check", "b.sof.json")


@pytest.mark.parametrize("format", FORMATS)
def test_the_deepest_nesting_comes_back(format):
    def annotated(depth):
        return "Annotation(" * depth + 'rdfs:label "x") ' * depth

    deep = "ObjectSomeValuesFrom(:r " * 199 + ":B" + ")" * 199
    quads = ontology_quads(functional(f"SubClassOf({annotated(33)} :A {deep})"))[0]
    text, left_out = written(quads, format)
    assert (left_out, len(read(data=text).quads)) == ([], len(quads))
    text, (cut,) = written(ontology_quads(functional(annotated(34)))[0], format)
    assert "nested more than 32 deep" in cut.reason
    assert read(data=text).quads
