"""Seeded random ontologies for round trips, and a comparison that sees through what triples do not keep."""

import io
import random
from collections import Counter
from itertools import pairwise

from pyoxigraph import CanonicalizationAlgorithm, Dataset

from owlk_store.formats import write
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation, Atom, Rule, Variable
from owlk_store.owl.vocabulary import LITERAL, RDF, RDFS, THING, XSD

EX = "http://example.org/"
PREFIXES = {"": EX, "other": "http://example.org/other#"}

# Keywords of the syntaxes, YAML's implicit values, and names that no prefix can shorten.
_AWKWARD_NAMES = (  # noqa: SIM905
    "and or not some only value min Self that inverse Class o Ontology integer no null 1.0 true 007 ~ "
    "2001-01-01 a.b end. -dash é名 a%20b x(y) it's a,b q?r=s&t a/b a:b other#x other# * @at"
).split()
_AWKWARD_STRINGS = (
    *("", " padded ", 'a "quote"', "back\\slash\\", "two\nlines", "tab\t", "a\rb", "é名😀", "it's", "no"),
    *("# hash", "<&>]]>", "a@en", "{x}, [y]: (z) ! w", "1.0", "\\n", "a\u2028b\x85c"),
)
_TYPED = (
    *(("1", "integer"), ("-7", "integer"), ("007", "integer"), ("1.50", "decimal"), ("2", "decimal")),
    *(("1.0E3", "double"), ("2.5", "float"), ("true", "boolean"), ("5", "int")),
    *(("2001-01-01T00:00:00Z", "dateTime"), ("http://example.org/a", "anyURI")),
)
_CHARACTERISTICS = "Functional InverseFunctional Reflexive Irreflexive Symmetric Asymmetric Transitive"


def random_ontology(
    seed, size=40, *, awkward=True, annotations=True, rules=True, anonymous=True, imports=False, without=()
):
    """An ontology of `size` axioms, and a declaration for each entity of its vocabulary.

    `without` lists types of the model, axioms or expressions, that it must not contain.
    """
    maker = _Maker(random.Random(seed), awkward, anonymous)
    banned = {*without, *(() if rules else (Rule,))}
    forms = maker.logical_forms() + (maker.annotation_forms() if annotations else [])
    ontology = AnnotatedOntology(
        EX + "ontology",
        EX + "ontology/1" if seed % 2 else None,
        [EX + "imported"] if imports else [],
        maker.annotations(0.8) if annotations else (),
    )
    axioms = dict.fromkeys(m.Declaration(entity) for names in maker.names.values() for entity in names)
    size += len(axioms)
    while len(axioms) < size:
        axiom = maker.pick(forms)
        if banned.isdisjoint(map(type, _walk(axiom))):
            axioms[axiom] = None
    ontology.axioms = list(axioms)
    for index in range(size if annotations else 0):
        if found := maker.annotations(0.2):
            ontology.axiom_annotations[index] = found
    return ontology


class _Maker:
    def __init__(self, generator, awkward, anonymous):
        self.random, self.awkward, self.anonymous, self.keys = generator, awkward, anonymous, 0
        odd = generator.sample(_AWKWARD_NAMES, 12)
        self.names = {}
        for kind, letter in zip(m.Entity.__args__, "CDpuai", strict=True):
            plain = [f"{letter}{number}" for number in range(3)]
            self.names[kind] = [kind(EX + name) for name in plain + ([odd.pop(), odd.pop()] * awkward)]

    def pick(self, forms):
        """A form is a constructor and the makers of its arguments."""
        build, *makers = self.random.choice(forms)
        return build(*(make() for make in makers))

    def name(self, kind):
        return lambda: self.random.choice(self.names[kind])

    def several(self, make, least=2):
        def made():
            found, count = {}, self.random.randint(least, 3)
            while len(found) < count:
                found[make()] = None
            return tuple(found)

        return made

    def individual(self):
        if self.anonymous and self.random.random() < 0.15:
            return m.AnonymousIndividual(self.random.choice("xy"))
        return self.name(m.NamedIndividual)()

    def role(self):
        role = self.name(m.ObjectProperty)()
        return m.ObjectInverseOf(role) if self.random.random() < 0.2 else role

    def literal(self):
        if self.random.random() < 0.5:
            lexical, datatype = self.random.choice(_TYPED)
            return m.Literal(lexical, XSD + datatype)
        text = self.random.choice(_AWKWARD_STRINGS if self.awkward else ("one", "two words"))
        language = self.random.choice(("", "", "en", "fr-ca"))
        return m.Literal(text, RDF + "langString" if language else XSD + "string", language)

    def facets(self):
        number = m.Literal(str(self.random.randrange(9)), XSD + "integer")
        pattern = XSD + "pattern", m.Literal('[a-z]\\d"+', XSD + "string")
        datatype, *facets = self.random.choice(
            [
                ("integer", (XSD + "minInclusive", number)),
                ("integer", (XSD + "minExclusive", number), (XSD + "maxInclusive", number)),
                ("decimal", (XSD + "maxExclusive", number)),
                ("string", (XSD + "minLength", number), pattern),
            ]
        )
        return m.DatatypeRestriction(m.Datatype(XSD + datatype), tuple(facets))

    def data_range(self):
        if self.random.random() < 0.65:
            built_in = [m.Datatype(iri) for iri in (XSD + "integer", XSD + "string", LITERAL)]
            return self.random.choice(self.names[m.Datatype] + built_in)
        several = self.several(self.data_range)
        return self.pick(
            [
                (m.DataUnionOf, several),
                (m.DataIntersectionOf, several),
                (m.DataComplementOf, self.data_range),
                (m.DataOneOf, self.several(self.literal, 1)),
                (self.facets,),
            ]
        )

    def concept(self):
        if self.random.random() < 0.55:
            return self.random.choice([*self.names[m.Class], m.Class(THING)])
        forms = [
            (m.ObjectUnionOf, self.several(self.concept)),
            (m.ObjectIntersectionOf, self.several(self.concept)),
            (m.ObjectComplementOf, self.concept),
            (m.ObjectOneOf, self.several(self.individual, 1)),
            (m.ObjectHasSelf, self.role),
        ]
        for side, prop, filler, value in (
            ("Object", self.role, self.concept, self.individual),
            ("Data", self.name(m.DataProperty), self.data_range, self.literal),
        ):
            forms += [(getattr(m, f"{side}{how}ValuesFrom"), prop, filler) for how in ("Some", "All")]
            forms.append((getattr(m, side + "HasValue"), prop, value))
            for bound in ("Min", "Max", "Exact"):
                build = getattr(m, f"{side}{bound}Cardinality")
                forms.append((build, lambda: self.random.randrange(3), prop, filler))
        return self.pick(forms)

    def key_properties(self):
        chosen = self.several(lambda: self.pick([(self.role,), (self.name(m.DataProperty),)]), 1)()
        return tuple(sorted(chosen, key=lambda one: isinstance(one, m.DataProperty)))

    def key_name(self):
        self.keys += 1
        return f"{EX}key{self.keys}"

    def atoms(self):
        def someone():
            return self.random.choice(
                [Variable(EX + "x"), Variable(EX + "y"), self.names[m.NamedIndividual][0]]
            )

        def something():
            return self.random.choice([Variable(EX + "v"), self.literal()])

        def atom(kind):
            return lambda predicate, *arguments: Atom(kind, predicate, arguments)

        forms = [
            (atom("ClassAtom"), self.concept, someone),
            (atom("DataRangeAtom"), self.data_range, something),
            (atom("IndividualPropertyAtom"), self.name(m.ObjectProperty), someone, someone),
            (atom("DatavaluedPropertyAtom"), self.name(m.DataProperty), someone, something),
            (atom("BuiltinAtom"), lambda: "http://www.w3.org/2003/11/swrlb#equal", something, something),
            (atom("SameIndividualAtom"), lambda: None, someone, someone),
            (atom("DifferentIndividualsAtom"), lambda: None, someone, someone),
        ]
        return self.several(lambda: self.pick(forms), 1)()

    def logical_forms(self):
        concept, role, individual, several = self.concept, self.role, self.individual, self.several
        attribute = self.name(m.DataProperty)
        return [
            *[(m.SubClassOf, concept, concept)] * 3,
            (m.EquivalentClasses, several(concept)),
            (m.DisjointClasses, several(concept)),
            (m.DisjointUnion, self.name(m.Class), several(concept)),
            (m.SubObjectPropertyOf, role, role),
            (m.SubPropertyChainOf, several(role), role),
            (m.EquivalentObjectProperties, several(role)),
            (m.DisjointObjectProperties, several(role)),
            (m.InverseObjectProperties, self.name(m.ObjectProperty), role),
            (m.ObjectPropertyDomain, role, concept),
            (m.ObjectPropertyRange, role, concept),
            *((getattr(m, name + "ObjectProperty"), role) for name in _CHARACTERISTICS.split()),
            (m.SubDataPropertyOf, attribute, attribute),
            (m.EquivalentDataProperties, several(attribute)),
            (m.DisjointDataProperties, several(attribute)),
            (m.DataPropertyDomain, attribute, concept),
            (m.DataPropertyRange, attribute, self.data_range),
            (m.FunctionalDataProperty, attribute),
            (m.DatatypeDefinition, self.name(m.Datatype), self.facets),
            *[(m.HasKey, concept, self.key_properties)] * 2,
            (m.ICAssertion, concept, self.key_properties),
            *[(m.ICAssertion, concept, self.key_properties, self.key_name)] * 2,
            (m.SameIndividual, several(individual)),
            (m.DifferentIndividuals, several(individual)),
            (m.ClassAssertion, concept, individual),
            (m.ObjectPropertyAssertion, role, individual, individual),
            (m.DataPropertyAssertion, attribute, individual, self.literal),
            (m.NegativeObjectPropertyAssertion, role, individual, individual),
            (m.NegativeDataPropertyAssertion, attribute, individual, self.literal),
            (Rule, self.atoms, self.atoms),
        ]

    def remark(self):
        return self.random.choice([*self.names[m.AnnotationProperty], m.AnnotationProperty(RDFS + "label")])

    def iri(self):
        return self.name(self.random.choice(list(self.names)))().iri

    def value(self):
        someone = self.individual()
        return self.random.choice(
            [self.literal(), self.literal(), self.iri(), getattr(someone, "iri", someone)]
        )

    def annotation_forms(self):
        own = self.name(m.AnnotationProperty)
        return [
            *[(m.AnnotationAssertion, self.remark, self.iri, self.value)] * 3,
            (m.SubAnnotationPropertyOf, own, self.remark),
            (m.AnnotationPropertyDomain, own, lambda: self.name(m.Class)().iri),
            (m.AnnotationPropertyRange, own, lambda: self.name(m.Datatype)().iri),
        ]

    def annotations(self, chance):
        if self.random.random() >= chance:
            return ()
        pairs = self.several(lambda: (self.remark(), self.value()), 1)()
        return tuple(Annotation(self.annotations(0.15), *pair) for pair in pairs)


def _walk(thing):
    waiting = [thing]
    for one in waiting:
        yield one
        waiting += one if isinstance(one, tuple) else parts_of(one)


_CHAINED = (m.EquivalentClasses, m.EquivalentObjectProperties, m.EquivalentDataProperties, m.SameIndividual)


def _text(thing):
    """The same for all ways to write one thing. Anonymous individuals are all `_`."""
    if isinstance(thing, m.AnonymousIndividual):
        return "_"
    if isinstance(thing, tuple):
        return "(" + " ".join(sorted({_text(one) for one in thing})) + ")"
    if isinstance(thing, m.InverseObjectProperties):
        return "InverseObjectProperties" + _text(parts_of(thing))
    if isinstance(thing, m.ObjectPropertyAssertion) and isinstance(thing.property, m.ObjectInverseOf):
        thing = m.ObjectPropertyAssertion(thing.property.property, thing.object, thing.subject)
    if isinstance(thing, m.SubPropertyChainOf):
        return f"SubPropertyChainOf({' '.join(map(_text, thing.chain))} {_text(thing.sup)})"
    if isinstance(thing, Atom):
        return f"{thing.kind}({_text(thing.predicate)} {' '.join(map(_text, thing.arguments))})"
    if not parts_of(thing):
        return repr(thing).replace(EX, ":")
    return f"{type(thing).__name__}({' '.join(map(_text, parts_of(thing)))})"


def statements(ontology, *, annotations=True, declarations=True):
    """A set of lines that say what an ontology, or a list of quads, holds."""
    if not isinstance(ontology, m.Ontology):
        ontology, left_out = structure_of(ontology)
        assert left_out == []
    remarks = getattr(ontology, "axiom_annotations", {}) if annotations else {}
    plain, annotated, anonymous = set(), set(), {}
    for index, axiom in enumerate(ontology.axioms):
        if isinstance(axiom, m.Declaration) and not declarations:
            continue
        if "Annotation" in type(axiom).__name__ and not annotations:
            continue
        chained = isinstance(axiom, _CHAINED)
        for part in map(type(axiom), pairwise(parts_of(axiom)[0])) if chained else [axiom]:
            plain.add(_text(part))
            if remarks.get(index):
                annotated.add(f"{_text(part)} annotated {_text(remarks[index])}")
            for one in _walk(part):
                if isinstance(one, m.AnonymousIndividual):
                    anonymous.setdefault(one, set()).add(_text(part))
    # Each anonymous individual is known by the axioms that it is in.
    alike = Counter(" ".join(sorted(lines)) for lines in anonymous.values())
    found = plain | annotated | {f"{count} anonymous in {lines}" for lines, count in alike.items()}
    if annotations:
        found |= {f"ontology {_text(one)}" for one in getattr(ontology, "annotations", ())}
    return found | {f"header {ontology.iri} {ontology.version_iri} {sorted(ontology.imports)}"}


def same_axioms(first, second, *, annotations=True, declarations=True):
    """True if two ontologies, or lists of quads, say the same. Otherwise it fails, with the differences."""
    one, other = (statements(o, annotations=annotations, declarations=declarations) for o in (first, second))
    lines = [f"only in the first: {line}" for line in sorted(one - other)]
    lines += [f"only in the second: {line}" for line in sorted(other - one)]
    assert not lines, "\n".join(lines)
    return True


def canonical(quads):
    """A set of the quads, with blank nodes named by their place in it."""
    dataset = Dataset(quads)
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def written(quads, format, prefixes=PREFIXES):
    """The text, and what the writer left out."""
    output = io.BytesIO()
    left_out = write(quads, output, format, prefixes)
    return output.getvalue().decode(), left_out
