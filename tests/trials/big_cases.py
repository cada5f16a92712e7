"""Big input that is legal: deep chains, long lists and large cardinalities, each with its known answers."""

from dataclasses import dataclass

EX = "http://example.org/"
PREFIXES = {
    "": EX,
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "owlk": "http://dieuthu.free.fr/2007/orm2owl/owlk#",
}
HEAD = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in PREFIXES.items())
#: Every case has a key on :Top, and makes :a one of its instances with the value 1.
KEYED = """:Top a owl:Class . :id a owl:DatatypeProperty .
:Key a owlk:ICAssertion ; owlk:onClass :Top ; owlk:byProperty :id .
"""


@dataclass(frozen=True)
class Case:
    turtle: str
    #: Triples that make :b a duplicate of :a.
    duplicate: str
    #: A triple that is entailed and not asserted.
    follows: str = ":a a :Top"
    #: Triples with which there is no model.
    clash: str = ""
    #: Local names.
    unsatisfiable: tuple[str, ...] = ()

    @property
    def text(self):
        return HEAD + KEYED + self.turtle


def class_chain(depth):
    links = "".join(f":C{i + 1} a owl:Class ; rdfs:subClassOf :C{i} .\n" for i in range(depth))
    return Case(
        f":C0 a owl:Class ; rdfs:subClassOf :Top .\n{links}:a a :C{depth} ; :id 1 .",
        f":b a :C{depth} ; :id 1",
        clash=f":C{depth // 2} owl:disjointWith :Top",
    )


def property_chain(depth, kind="Datatype"):
    links = "".join(f":p{i + 1} a owl:{kind}Property ; rdfs:subPropertyOf :p{i} .\n" for i in range(depth))
    if kind == "Datatype":
        top, value = "rdfs:subPropertyOf :id", "1"
    else:
        top, value = ". :Other a owlk:ICAssertion ; owlk:onClass :Top ; owlk:byProperty :p0", ":v"
    return Case(
        f":p0 a owl:{kind}Property ; rdfs:domain :Top ; {top} .\n{links}:a :p{depth} {value} .",
        f":b :p{depth} {value}",
        follows=f":a :p0 {value}",
        clash=f":p{depth // 2} owl:propertyDisjointWith :p0",
    )


def lists(length):
    things = " ".join(f":i{i}" for i in range(length))
    classes = " ".join(f":C{i}" for i in range(length))
    declared = "".join(f":C{i} a owl:Class .\n" for i in range(length))
    numbers = " ".join(map(str, range(length)))
    last = length - 1
    tenth = range(10, length - 1, 10)
    numbered = "".join(f":i{i} :id {i} .\n" for i in tenth)
    below = "".join(f":C{i} rdfs:subClassOf :Top .\n" for i in range(length))
    plain, twin = ":C0 a owl:Class ; rdfs:subClassOf :Top . :a a :C0 ; :id 1 .\n", ":b a :C0 ; :id 1"
    return {
        "list": Case(f"{plain}:a :members ({things}) .", twin),
        "one-of": Case(
            f":Top owl:equivalentClass [ a owl:Class ; owl:oneOf ({things} :a :b) ] . :a :id 1 .{numbered}",
            ":b :id 1",
            clash=f":i{last} a [ a owl:Class ; owl:complementOf :Top ]",
        ),
        "data-one-of": Case(
            f"{plain}{numbered}:id rdfs:range [ a rdfs:Datatype ; owl:oneOf ({numbers}) ] .",
            twin,
            clash=":c :id -1",
        ),
        "all-different": Case(
            f"{plain}[] a owl:AllDifferent ; owl:distinctMembers ({things} :a) .",
            twin,
            clash=f":i{last} a :Top ; :id 1",
        ),
        "union": Case(
            f"{declared}:Top owl:equivalentClass [ a owl:Class ; owl:unionOf ({classes}) ] ."
            f":a a :C{last} ; :id 1 .",
            twin,
            clash=f":C{last} owl:disjointWith :Top",
        ),
        "union-by-cases": Case(
            f"{declared}{below}:Any a owl:Class ; rdfs:subClassOf [ a owl:Class ; owl:unionOf ({classes}) ] ."
            ":a a :Any ; :id 1 .",
            twin,
            clash=":Any owl:disjointWith :Top",
        ),
        "intersection": Case(
            f"{declared}:C{last} rdfs:subClassOf :Top . :All a owl:Class ;"
            f" owl:equivalentClass [ a owl:Class ; owl:intersectionOf ({classes}) ] ."
            ":a a :All ; :id 1 .",
            ":b a :All ; :id 1",
            clash=":C0 owl:disjointWith :Top",
        ),
        "all-disjoint": Case(
            f"{declared}{plain}[] a owl:AllDisjointClasses ; owl:members ({classes}) .",
            twin,
            clash=f":a a :C{last}",
        ),
    }


def cardinality(number, data, qualified):
    """Minimum, maximum and exact, on classes and on individuals. :Over asks for more than it allows."""
    kind, on, filler = ("Datatype", "DataRange", "xsd:integer") if data else ("Object", "Class", ":F")

    def restriction(bound, count):
        name = f"{bound}{'Qualified' * qualified}Cardinality"
        return (
            f"[ a owl:Restriction ; owl:onProperty :p ; owl:{name[0].lower()}{name[1:]} "
            f'"{count}"^^xsd:nonNegativeInteger {f"; owl:on{on} {filler}" * qualified} ]'
        )

    return Case(
        f""":p a owl:{kind}Property . :F a owl:Class .
        :Top owl:equivalentClass {restriction("min", number - 1)} .
        :Least a owl:Class ; rdfs:subClassOf {restriction("min", number)} .
        :Most a owl:Class ; owl:equivalentClass {restriction("max", number)} .
        :Exact a owl:Class ; rdfs:subClassOf {restriction("", number)} .
        :Over a owl:Class ; rdfs:subClassOf :Most , {restriction("min", number + 1)} .
        :a a :Exact , :Top ; :id 1 ; :p {"1 , 2" if data else ":v , :w"} .
        :c a {restriction("min", number)} , {restriction("max", number)} .
        :d a :Least .""",
        ":b a :Top ; :id 1",
        follows=":c a :Top",
        clash=f":d a {restriction('max', number - 1)}",
        unsatisfiable=("Over",),
    )


def cases(depth=2_000, length=100_000, number=1_000_000):
    return {
        "class-chain": class_chain(depth),
        "data-chain": property_chain(depth),
        "object-chain": property_chain(depth, "Object"),
        **lists(length),
        "count": cardinality(number, data=False, qualified=False),
        "qualified-count": cardinality(number, data=False, qualified=True),
        "data-count": cardinality(number, data=True, qualified=False),
        "qualified-data-count": cardinality(number, data=True, qualified=True),
    }
