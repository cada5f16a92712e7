"""A whole document: the header, `owl-axioms` for all that has no tag, and the stanzas."""

from collections.abc import Iterable, Iterator
from typing import IO, Any, Final

from pyoxigraph import Quad, Triple

from owlk_store.formats.document import LeftOut
from owlk_store.formats.functional.writer import functional_lines
from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.grammar import ID, STANZAS
from owlk_store.formats.obo.heading import Heading
from owlk_store.formats.obo.lines import Clause
from owlk_store.formats.obo.meanings import Stated
from owlk_store.formats.obo.naming import STANZA_OF, Naming
from owlk_store.formats.obo.spelling import text, word
from owlk_store.formats.obo.stanzas import Stanzas
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf.terms import ANNOTATION_PROPERTIES
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

_ORDER: Final = (
    "is_anonymous name namespace alt_id def comment subset synonym xref instance_of property_value domain "
    "range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_asymmetric "
    "is_transitive is_functional is_inverse_functional is_a intersection_of union_of equivalent_to "
    "disjoint_from inverse_of transitive_over equivalent_to_chain disjoint_over relationship is_obsolete "
    "replaced_by consider created_by creation_date expand_assertion_to expand_expression_to is_metadata_tag "
    "is_class_level"
)
_RANKS: Final = {tag: rank for rank, tag in enumerate(_ORDER.split())}
_KINDS: Final = {kind: rank for rank, kind in enumerate(STANZAS)}


def write_obo(
    quads: Iterable[Quad] | Iterable[Triple], output: IO[bytes], prefixes: dict[str, str]
) -> list[LeftOut]:
    with collector_paused():
        ontology, left_out = structure_of(quads, prefixes)
        writing = _Writing(ontology, prefixes)
        output.writelines(f"{line}\n".encode() for line in writing.lines())
    return left_out + writing.heading.left_out


class _Writing:
    def __init__(self, ontology: AnnotatedOntology, prefixes: dict[str, str]) -> None:
        self._prefixes = prefixes
        self._all = [
            (axiom, ontology.axiom_annotations.get(n, ())) for n, axiom in enumerate(ontology.axioms)
        ]
        self._axioms = set(ontology.axioms)
        self._naming = Naming(ontology, prefixes)
        self._stanzas = Stanzas(self._naming, self._axioms)
        self._rest = AnnotatedOntology(None, None, [], ())
        self.heading = Heading(ontology, self._naming, self._rest)
        self._remarks = ontology.annotations

    def lines(self) -> Iterator[str]:
        stanzas = self._place_all()
        spaced = all(any(clause.tag == "namespace" for clause in clauses) for clauses in stanzas.values())
        yield from self.heading.lines(self._axioms, spaced)
        rest, names = self._rest, self._naming.names
        if rest.axioms or rest.annotations or rest.imports:
            lines = [line for line in functional_lines(rest, self._prefixes) if line and line[0] != "#"]
            yield "owl-axioms: " + text("\n".join(lines)).replace('"', '\\"')
        labels = {
            names[about]: " ".join(clause.values[0].split())
            for about, clauses in stanzas.items()
            for clause in clauses
            if clause.tag == "name"
        }
        for about in sorted(stanzas, key=lambda one: (_KINDS[STANZA_OF[type(one)]], names[one])):
            yield from ("", f"[{STANZA_OF[type(about)]}]", f"id: {word(names[about])}")
            yield from self._body(about, stanzas[about], labels)

    def _place_all(self) -> dict[Any, list[Clause]]:
        naming, stanzas = self._naming, self._stanzas
        implied = self._implied()
        from_obo = any(naming.texts(about.iri, "id") for about in naming.names)
        embedded: dict[m.Axiom, m.Axiom] = {}
        declared = []
        for axiom, annotations in sorted(self._all, key=_preference):
            if (axiom, annotations) in implied:
                continue
            if isinstance(axiom, m.Declaration):
                declared.append(axiom.entity)
            placed = None if isinstance(axiom, m.Declaration) else stanzas.place(axiom, annotations)
            if placed and not placed.whole:
                embedded[axiom] = placed.axiom
            elif not placed and (annotations or not isinstance(axiom, m.Declaration)):
                embedded.setdefault(axiom, axiom)
        used = _entities([self._remarks, *(one for one in self._all if type(one[0]) is not m.Declaration)])
        for entity in declared:
            # In a file that came from OBO, what had no stanza gets none, if an axiom declares it anyway.
            mentioned = entity in used and not isinstance(entity, m.NamedIndividual | m.DataProperty)
            if entity in naming.names and (not from_obo or not mentioned or entity.iri in naming.bare):
                stanzas.clauses.setdefault(entity, [])
            elif not mentioned and not _is_standard(entity):
                embedded.setdefault(m.Declaration(entity), m.Declaration(entity))
        for axiom, annotations in self._all:
            if axiom in embedded:
                if annotations:
                    self._rest.axiom_annotations[len(self._rest.axioms)] = annotations
                self._rest.axioms.append(embedded[axiom])
        return stanzas.clauses

    def _implied(self) -> set[Stated]:
        """What the header, an `id` or an `alt_id` says already."""
        naming = self._naming
        implied: set[Stated] = set()
        alt_id = v.property_of("alt_id")
        for axiom, annotations in self._all:
            if stated := self.heading.define(axiom, annotations):
                implied.update([(axiom, annotations), *stated])
            elif isinstance(axiom, m.AnnotationAssertion) and axiom.property == alt_id and not annotations:
                about = naming.owners.get(axiom.subject)
                if isinstance(about, m.Class | m.ObjectProperty):
                    merged: list[Any] = self._stanzas.implied_by_alt_id(about, axiom.value)
                    if merged and set(naming.bare.get(merged[0].entity.iri, ())) == set(merged[1:]):
                        implied.update((one, ()) for one in merged if merged[0] in self._axioms)
        for about, name in naming.names.items():
            tags = ["id"] * (type(about) is not m.NamedIndividual)
            for tag in tags + ["shorthand"] * (about.iri in naming.naming_xrefs):
                implied.add((m.AnnotationAssertion(v.property_of(tag), about.iri, v.string(name)), ()))
        return implied

    def _body(self, about: Any, clauses: list[Clause], labels: dict[str, str]) -> Iterator[str]:
        shapes = STANZAS[STANZA_OF[type(about)]]
        first = self._naming.naming_xrefs.get(about.iri)

        def place(clause: Clause) -> tuple[int, bool, str, str]:
            genus = clause.tag == "intersection_of" and clause.values[-1] is None
            return (
                _RANKS.get(clause.tag, 0),
                not (genus or (first and clause.values[0] == first)),
                clause.text.lower(),
                clause.text,
            )

        for tag, values, qualifiers, _, line in sorted(clauses, key=place):
            if tag == "namespace" and values[0] == self.heading.default_namespace and not qualifiers:
                continue
            named = shapes[tag][0] is ID and tag not in ("property_value", "alt_id")
            label = labels.get([value for value in values if value is not None][-1]) if named else None
            yield f"{line} ! {label}" if label else line


def _preference(stated: Stated) -> tuple[int, str]:
    """Of several names or definitions, the one that gets the tag has no language, or else is in English."""
    axiom = stated[0]
    value = getattr(axiom, "value", None)
    if isinstance(value, m.Literal):
        return 0 if not value.language else 1 if value.language.startswith("en") else 2, value.lexical
    return 0, ""


def _is_standard(entity: m.Entity) -> bool:
    return isinstance(entity, m.AnnotationProperty) and entity.iri in ANNOTATION_PROPERTIES


def _entities(waiting: list[Any]) -> set[m.Entity]:
    found = set()
    kinds = frozenset(m.Entity.__args__)
    while waiting:
        thing = waiting.pop()
        kind = type(thing)
        if kind in kinds:
            found.add(thing)
        elif kind is not str and kind is not m.Literal:
            waiting += thing if kind is tuple else parts_of(thing)
    return found
