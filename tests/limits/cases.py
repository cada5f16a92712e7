"""Input that is past a limit. Each case is a function of its size, so that importing this costs nothing."""

import gzip
import json
import sqlite3

DEEP = 20_000
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
PREFIXES = f"""@prefix : <http://e/> . @prefix rdf: <{RDF}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
"""
OBO = "format-version: 1.2\nontology: x\n"
LONG = "http://e/" + "a" * 100_000 + "/"


def nest(before, core, after, depth=DEEP):
    return before * depth + core + after * depth


def names(form, count=50_000):
    return "".join(form.replace("%", str(number)) for number in range(count))


#: What may stand between the braces of a WHERE.
PATTERNS = {
    "braces": lambda n: nest("{", "", "}", n),
    "parentheses": lambda n: f"FILTER({nest('(', '1', ')', n)})",
    "calls": lambda n: f"FILTER({nest('STR(', '1', ')', n)})",
    "exists": lambda n: nest("FILTER EXISTS {", "", "}", n),
    "subqueries": lambda n: nest("{ SELECT * {", "", "} }", n),
    "blank nodes": lambda n: "?s ?p " + nest("[ ?p ", "1", "]", n),
    "collections": lambda n: "?s ?p " + nest("(", "1", ")", n),
    "triple terms": lambda n: "?s ?p " + nest("<<( ?s ?p ", "1", " )>>", n),
    "reified triples": lambda n: nest("<< ", "?s", " ?p 1 >>", n) + " ?p 1",
    "reified triples, unspaced": lambda n: nest("<<", "<x:s>", "<x:p><x:o>>>", n) + "?p 1",
    "annotations": lambda n: "?s ?p 1 " + nest("{| ?p 1 ", "", "|}", n),
    "reifiers": lambda n: "?s ?p 1 " + "~ ?r " * n,
    "path in brackets": lambda n: f"?s {nest('(', '<x:p>', ')*', n)} ?o",
    "path of steps": lambda n: "?s <x:p>" + "/<x:p>" * n + " ?o",
    "path of alternatives": lambda n: "?s <x:p>" + "|<x:p>" * n + " ?o",
    "negations": lambda n: f"FILTER({'!' * n}true)",
    "sums": lambda n: f"FILTER(1{'+1' * n})",
    "differences": lambda n: f"FILTER(1{'-1' * n})",
    "disjunctions": lambda n: f"FILTER(?a{' || ?a' * n})",
    "unions": lambda n: "{}" + " UNION {}" * n,
    "optionals": lambda n: "?s ?p ?o" + " OPTIONAL { ?s ?p ?o }" * n,
    "filters": lambda n: "FILTER(?a) " * n,
    "glued filters": lambda n: "FILTERSTR(?a) " * n,
    "glued optionals": lambda n: "?s ?p true" + "OPTIONAL{}" * n,
    "binds": lambda n: names("BIND(1 AS ?v%) ", n),
    "objects": lambda n: "?s ?p 1" + ",1" * n,
    "triples": lambda n: names("?s <x:p> ?o% . ", n),
    "triples, unspaced": lambda n: "?s ?p ?o" + ".1 ?p ?o" * n,
    "members": lambda n: "?s ?p (" + "1 " * n + ")",
    "empty members": lambda n: "?s ?p (" + "[] () " * n + ")",
    "after strings": lambda n: (
        """?s ?p '\\'', "\\\\", '''a'#"''', '' """ + nest("{", "", "}", n) + "?s ?p ''"
    ),
    "closed in strings": lambda n: nest("{ ?s ?p '}' ", "", "}", n),
    "closed in comments": lambda n: nest("{ # } '''\r", "", "}", n),
    "after a fragment": lambda n: "?s <x:p#a> <x:'> " + nest("{", "", "}", n) + "?s ?p <x:'>",
    "after an escaped name": lambda n: "?s ?p owl:a\\#\\' " + nest("{", "", "}", n),
    "after escapes": lambda n: '?s ?p "\\u0022", <x:\\u0041#> ' + nest("{", "", "}", n),
    "in a false IRI": lambda n: f"FILTER(?a<{nest('(', '1>2', ')', n)})",
    "chain in a false IRI": lambda n: f"FILTER(?a<1{'-1' * n}&&1>2)",
    "after a false IRI": lambda n: "FILTER(?a<1&&'>'='')" + nest("{", "", "}", n) + "FILTER('')",
    "after a false fragment": lambda n: "FILTER(?a<1)#>'''\n" + nest("{", "", "}", n) + "#'''\n",
    "after a quoted IRI": lambda n: "?s ?p <'#> " + nest("{", "", "}", n),
    "after a false shift": lambda n: nest("{FILTER(?a<1||<x:a>>1)", "", "}", n),
    "in a false web address": lambda n: f"FILTER(?a<http:{nest('(', '1>2', ')', n)})",
}

BASE = "BASE <x:/> PREFIX owl: <x:> PREFIX http: <x:> "
QUERIES = {name: lambda n=DEEP, p=p: f"{BASE}ASK {{ {p(n)} }}" for name, p in PATTERNS.items()} | {
    "projections": lambda n=DEEP: "SELECT " + names("(1 AS ?v%)", n) + "{}",
    "orderings": lambda n=DEEP: "SELECT * {} ORDER BY " + "STR(?a) " * n,
    "groupings": lambda n=DEEP: "SELECT (1 AS ?x) {} GROUP BY " + names("STR(?a%) ", n),
    "conditions": lambda n=DEEP: "SELECT (1 AS ?x) {} HAVING " + "(?a) " * n,
    "described": lambda n=DEEP: "DESCRIBE " + names("<x:%> ", n),
    "prefix": lambda n=50_000: f"PREFIX : <{LONG}> ASK {{ VALUES ?a {{ {names(':% ', n)} }} }}",
    "base": lambda n=50_000: f"BASE <{LONG}> ASK {{ VALUES ?a {{ {names('<%> ', n)} }} }}",
}
UPDATES = {
    name: lambda n=DEEP, p=p: f"{BASE}INSERT {{ <x:a> <x:p> 1 }} WHERE {{ {p(n)} }}"
    for name, p in PATTERNS.items()
} | {
    "data": lambda n=DEEP: f"INSERT DATA {{ <x:s> <x:p> {nest('[ <x:p> ', '1', ']', n)} }}",
    "template": lambda n=DEEP: f"INSERT {{ ?s ?p {nest('<<( ?s ?p ', '1', ')>>', n)} }} WHERE {{}}",
    "deleted pattern": lambda n=DEEP: f"DELETE WHERE {{ {names('?s <x:p> ?o% . ', n)} }}",
    "prefix": lambda n=50_000: f"PREFIX : <{LONG}> INSERT DATA {{ {names(':% a 1 . ', n)} }}",
}


def rdfxml(body, prolog="", attributes=""):
    namespaces = f'xmlns:rdf="{RDF}" xmlns:e="http://e/" {attributes}'
    return f'{prolog}<rdf:RDF {namespaces}><e:A rdf:about="x:a">{body}</e:A></rdf:RDF>'


def owlxml(body, prolog=""):
    return f'{prolog}<Ontology xmlns="http://www.w3.org/2002/07/owl#">{body}</Ontology>'


def orm(body, prolog=""):
    return f"{prolog}<ORMModel>{body}</ORMModel>"


def bomb(head=b"", size=4 << 30):
    return gzip.compress(head) + gzip.compress(b" " * (1 << 22)) * (size >> 22)


def sqlite_bomb():
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE t (a)")
    try:
        return bomb(database.serialize())
    finally:
        database.close()


def aliases():
    rows = "".join(f"  - &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(10))
    return f"classes:\n  - &a0 [A]\n{rows}"


def context_chain():
    terms = {f"t{n}": f"t{n + 1}:a/" for n in range(DEEP)} | {f"t{DEEP}": "http://e/"}
    return json.dumps({"@context": terms, "@id": "x:a", "t0": 1})


LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
#: The declarations, and what uses them.
ENTITIES = {
    "tenfold": lambda: (LAUGHS, "<a>&e10;</a>"),
    "tenfold-attribute": lambda: (LAUGHS, '<a b="&e10;"/>'),
    "tenfold-default": lambda: (LAUGHS + '<!ATTLIST a b CDATA "&e10;">', "<a/>"),
    "quadratic": lambda: (f'<!ENTITY e "{"a" * 100_000}">', f"<a>{'&e;' * 100_000}</a>"),
    "defaults": lambda: (f'<!ATTLIST a b CDATA "{"a" * 100_000}">', f"<c>{'<a/>' * 100_000}</c>"),
    "chain": lambda: (
        '<!ENTITY e0 "a">' + "".join(f'<!ENTITY e{n + 1} "&e{n};">' for n in range(5 * DEEP)),
        f"<a>&e{5 * DEEP};</a>",
    ),
}


def with_entities(document, entities):
    declared, used = entities()
    return document(used, f"<!DOCTYPE r [{declared}]>")


FUNCTIONAL = f"SubClassOf(<x:A> {nest('ObjectComplementOf(', '<x:B>', ')')})"
TERM = "<<( <x:s> <x:p> "
#: By the name of the file.
FILES = {
    "terms.ttl": lambda: f"<x:s> <x:p> {nest(TERM, '1', ' )>>')} .",
    "terms.nt": lambda: f"<x:s> <x:p> {nest(TERM, '<x:o>', ' )>>')} .",
    "terms.nq": lambda: f"<x:s> <x:p> {nest(TERM, '<x:o>', ' )>>')} <x:g> .",
    "terms.trig": lambda: "{ <x:s> <x:p#'> " + nest(TERM + "# )>>\n", "1", ")>>") + " }",
    "terms.rdf": lambda: rdfxml(
        nest(
            '<e:p rdf:parseType="Triple"><rdf:Description rdf:about="x:s">',
            "<e:p>1</e:p>",
            "</rdf:Description></e:p>",
        ),
        attributes='rdf:version="1.2"',
    ),
    "reified.ttl": lambda: f"{nest('<< ', '<x:s>', ' <x:p> 1 >>')} <x:p> 1 .",
    "deep.rdf": lambda: rdfxml(nest("<e:p><e:A>", "", "</e:A></e:p>")),
    "literal.rdf": lambda: rdfxml(f'<e:p rdf:parseType="Literal">{nest("<a>", "", "</a>")}</e:p>'),
    "deep.jsonld": lambda: nest('{"x:p":', "1", "}"),
    "context.jsonld": context_chain,
    "deep.ofn": lambda: f"Ontology({FUNCTIONAL})",
    "deep.owx": lambda: owlxml(nest("<ObjectComplementOf>", "", "</ObjectComplementOf>")),
    "deep.orm": lambda: orm(nest("<a>", "", "</a>")),
    "deep.omn": lambda: f"Ontology: Class: <x:A> SubClassOf: {nest('(', '<x:B>', ')')}",
    "chain.omn": lambda: f"Ontology: Class: <x:A> SubClassOf: {'<x:p> some ' * DEEP} <x:B>",
    "deep.abs": lambda: f"Ontology(Class(<x:A> partial {nest('complementOf(', '<x:B>', ')')}))",
    "deep.obo": lambda: f"{OBO}owl-axioms: Ontology({FUNCTIONAL})\n",
    "deep.yaml": lambda: "classes: " + nest("[", "A", "]"),
    "deep.sof.json": lambda: '{"classes": ' + nest("[", '"A"', "]") + "}",
    "deep.rules": lambda: f":- <x:p>(X, N), N < {nest('(', '1', ')')} .",
    "chain.rules": lambda: f":- <x:p>(X, N), N < 1{' + 1' * DEEP} .",
    "aliases.yaml": aliases,
    "bomb.ttl.gz": bomb,
    "bomb.sqlite.gz": sqlite_bomb,
    "token.nt": lambda: f'<x:s> <x:p> "{"a" * (20 << 20)}" .',
    "cardinality.ofn": lambda: f"Ontology(SubClassOf(<x:A> ObjectMinCardinality({'9' * 10**6} <x:p>)))",
    "cardinality.omn": lambda: f"Ontology: Class: <x:A> SubClassOf: <x:p> min {'9' * 10**6}",
    "cardinality.obo": lambda: f'{OBO}[Term]\nid: X:1\nrelationship: r X:2 {{cardinality="{"9" * 10**6}"}}',
    "prefix.ttl": lambda: f"@prefix : <{LONG}> . {names(':% a 1 . ')}",
    "base.ttl": lambda: f"@base <{LONG}> . {names('<%> a 1 . ')}",
    "growing-base.ttl": lambda: "@base <x:/> . " + names(f"@base <{'a' * 50}/> . <%> a 1 . "),
    "subject.ttl": lambda: f"<{LONG}> a {names('%, ')} 1 .",
    "prefix.rdf": lambda: rdfxml(names("<l:p%>1</l:p%>"), attributes=f'xmlns:l="{LONG}"'),
    "prefix.jsonld": lambda: f'{{"@context": {{"l": "{LONG}"}}, "@type": [' + names('"l:%", ') + '"l:a"]}',
    "prefix.ofn": lambda: f"Prefix(:=<{LONG}>) Ontology({names('Declaration(Class(:a%)) ')})",
    "prefix.omn": lambda: f"Prefix: : <{LONG}> Ontology: {names('Class: a% ')}",
    "prefix.abs": lambda: f"Namespace(l = <{LONG}>) Ontology({names('Class(l:a% partial) ')})",
    "prefix.owx": lambda: owlxml(
        f'<Prefix name="l" IRI="{LONG}"/>'
        + names('<Declaration><Class abbreviatedIRI="l:a%"/></Declaration>')
    ),
    "prefix.yaml": lambda: f"namespaces: {{l: '{LONG}'}}\nclasses:\n" + names("  - l:a%\n"),
    "prefix.obo": lambda: f"{OBO}idspace: L {LONG}\n" + names("[Term]\nid: L:%\n"),
    "prefix.rules": lambda: f"@prefix : <{LONG}> .\n" + names(":- :a%(X).\n"),
} | {
    f"{name}.{extension}": lambda d=document, e=entities: with_entities(d, e)
    for extension, document in {"rdf": rdfxml, "owx": owlxml, "orm": orm}.items()
    for name, entities in ENTITIES.items()
}


def content(name):
    made = FILES[name]()
    return made if isinstance(made, bytes) else made.encode()


def chain(form, depth):
    """A class expression as flat triples. In `form`, % is the next node."""
    rows = "".join(f"_:n{n} {form.replace('%', f'_:n{n + 1}')} .\n" for n in range(depth))
    return f"{rows}_:n{depth} owl:unionOf (:B :C) ."


def restricted(facet, value):
    limited = f"[ a rdfs:Datatype ; owl:onDatatype xsd:decimal ; owl:withRestrictions ([ {facet} {value} ]) ]"
    return f"_:n0 owl:onProperty :id ; owl:someValuesFrom {limited} ."


def valued(value):
    return f"_:n0 owl:unionOf (:B :C) . :a :id {value} . :c a :A ; :id {value} ."


#: Descriptions of `_:n0`, which `ontology` makes the class of a key.
EXPRESSIONS = {
    "deep": lambda: chain("a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom %", DEEP),
    "deep unions": lambda: chain("owl:unionOf (:B %)", DEEP),
    "shared": lambda: chain("owl:intersectionOf (% [ owl:unionOf (% :B) ])", 60),
    "cyclic": lambda: "_:n0 owl:unionOf (:B _:n1) . _:n1 owl:intersectionOf (:C _:n0) .",
    "cyclic list": lambda: "_:n0 owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .",
    "million digits": lambda: valued("9" * 10**6),
    "long fraction": lambda: valued("0." + "123456789" * 10**5),
    "long rational": lambda: valued(f'"{"7" * 10**6}/{"123456789" * 10**5}"^^owl:rational'),
    "long year": lambda: valued(f'"{"9" * 10**6}-01-01T00:00:00Z"^^xsd:dateTime'),
    "exponent": lambda: valued("1e999999999"),
    "decimal exponent": lambda: valued('"1e999999999"^^xsd:decimal'),
    "long bound": lambda: restricted("xsd:minInclusive", "9" * 10**6),
    "long cardinality": lambda: f"_:n0 owl:onProperty :p ; owl:minCardinality {'9' * 10**6} .",
}


def ontology(name):
    key = ":K a owlk:ICAssertion ; owlk:onClass _:n0 ; owlk:byProperty :id . :id a owl:DatatypeProperty ."
    return f"{PREFIXES}{key} :A rdfs:subClassOf _:n0 . :a a :A . :b a :B ; :id 1 .\n{EXPRESSIONS[name]()}"


#: Those that the guard refuses as past a limit.
PAST_THE_GUARD = ["deep", "deep unions", "million digits", "long fraction", "long rational", "long year"]
