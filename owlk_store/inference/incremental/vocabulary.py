"""What one triple of the data states, given the schema. It agrees with the reading of all the triples."""

from itertools import chain, islice
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Triple

from owlk_store.inference.incremental import source as s
from owlk_store.inference.incremental.footing import is_told
from owlk_store.inference.incremental.source import Changes, NotLocal, Source
from owlk_store.inference.incremental.triage import RDF_TYPE, is_reification, is_schema_type
from owlk_store.owl.from_rdf import Reading
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.kinds import DATA, HEADER, INDIVIDUAL, OBJECT, SCHEMA, STATEMENT, is_schema
from owlk_store.reasoner.incremental import Terminology
from owlk_store.reasoner.normal.symbols import Concept, Role

_DECLARED: Final = NamedNode(t.NAMED_INDIVIDUAL)
_SAMPLE: Final = 32


class Predicate:
    """One that can state something of individuals. An equality has no role, and `same` says which it is."""

    def __init__(self, iri: str, link: Role | None, value: Role | None, in_logic: bool) -> None:
        self.term = NamedNode(iri)
        self.iri = iri
        self.link = link
        self.value = value
        self.in_logic = in_logic
        self.same = iri in t.SAME_AS
        self.is_equality = self.same or iri in t.DIFFERENT_FROM
        self.joins = link is not None or self.is_equality


class Vocabulary:
    def __init__(self, reading: Reading, terminology: Terminology, outline: set[s.Use]) -> None:
        self._graph, self._kinds = graph, kinds = reading.graph, reading.kinds
        self._terminology = terminology
        self._outline = outline
        self._classes: dict[Any, Concept] = {_DECLARED: terminology.knowledge.concepts.top}
        predicates = [Predicate(iri, None, None, True) for iri in (*t.SAME_AS, *t.DIFFERENT_FROM)]
        roles = terminology.knowledge.roles
        for iri in dict.fromkeys([*roles.objects, *roles.data]):
            if (node := graph.iris.get(iri)) is not None:
                link = roles.objects.get(iri) if kinds.flags[node] & OBJECT else None
                value = roles.data.get(iri) if kinds.flags[node] & DATA else None
                predicates.append(Predicate(iri, link, value, kinds.is_in_logic(node)))
        self.predicates = {predicate.term: predicate for predicate in predicates}

    def concept(self, term: Any) -> Concept | None:
        """What an object of rdf:type states. None if it is nothing, or a part of the schema."""
        concept = self._classes.get(term)
        if concept is None and type(term) is NamedNode and not t.is_syntax(term.value):
            concept = self._terminology.concept(term.value)
            if concept is not None:
                self._classes[term] = concept
        return concept

    def is_about_schema(self, subject: Any, in_logic: bool, source: Source) -> bool:
        """Whether a triple with this subject is an annotation, though its property could assert."""
        flags = self._flags(subject)
        if flags & STATEMENT or in_logic:
            return bool(flags & STATEMENT)
        if type(subject) is NamedNode and t.is_reserved(subject.value):
            raise NotLocal(f"the data describes {self._graph.names.term(subject)}, which is reserved")
        if not is_schema(flags):
            return False
        types = (quad.object for quad in source.matching(subject, RDF_TYPE, None))
        return is_schema(flags | INDIVIDUAL) or not any(
            each == _DECLARED or not (type(each) is NamedNode and t.is_syntax(each.value)) for each in types
        )

    def _flags(self, term: Any) -> int:
        node = (self._graph.iris if type(term) is NamedNode else self._graph.blanks).get(term.value)
        return 0 if node is None else self._kinds.flags[node]

    def assertions(self, changes: Changes, source: Source) -> Changes:
        """Those of the triples that assert something. Raises `NotLocal` if one bears on the schema."""
        found: Changes = {}
        lost: dict[s.Use, Triple] = {}
        for triple, state in changes.items():
            if triple.predicate == RDF_TYPE:
                asserts, use = self._type(triple)
            else:
                asserts, use = self._property(triple, source)
            if asserts:
                found[triple] = state
            if use is not None and use not in self._outline:
                raise self._not_local("the schema does not foresee", triple)
            if use is not None and state == s.OLD:
                lost[use] = triple
        for use, triple in lost.items():
            if not self._remains(use, changes, source):
                raise self._not_local("the schema was read in the light of", triple)
        return found

    def _type(self, triple: Triple) -> tuple[bool, s.Use | None]:
        kind: Any = triple.object
        if (
            self._flags(triple.subject) & (SCHEMA | HEADER)
            or type(kind) is not NamedNode
            or is_schema_type(kind)
        ):
            raise self._not_local("the schema changed:", triple)
        if self.concept(kind) is None:
            raise self._not_local("the schema does not foresee", triple)
        return True, (s.INSTANCES, kind) if (s.INSTANCES, kind) in self._outline else None

    def _property(self, triple: Triple, source: Source) -> tuple[bool, s.Use | None]:
        term, subject, kinds = triple.predicate, triple.subject, self._kinds
        predicate, node = self.predicates.get(term), self._graph.iris.get(term.value)
        shape = type(triple.object)
        if shape is Triple:
            raise self._not_local("OWL has no meaning for", triple)
        if predicate is not None and predicate.is_equality:
            return shape is not Literal, None
        if node is None:
            return False, (s.NOTES, term)
        if node in kinds.remarks:
            return False, None
        if not self._flags(subject) & STATEMENT and self._is_reified(subject, source):
            raise self._not_local("the schema changed:", triple)
        in_logic = kinds.is_in_logic(node)
        if self.is_about_schema(subject, in_logic, source):
            known = in_logic or not {(s.LINKS, term), (s.VALUES, term)}.isdisjoint(self._outline)
            return False, None if known else (s.NOTES, term)
        kind, use = (DATA, s.VALUES) if shape is Literal else (OBJECT, s.LINKS)
        role = None if predicate is None else predicate.value if shape is Literal else predicate.link
        return role is not None, None if is_told(kinds, node, kind) else (use, term)

    def _is_reified(self, node: Any, source: Source) -> bool:
        probes: list[Any] = [(NamedNode(iri), None) for iri in t.ANNOTATED]
        probes += [(RDF_TYPE, NamedNode(iri)) for iri in t.REIFICATION_TYPES]
        sample = list(islice(source.matching(node, None, None), _SAMPLE))
        quads = (
            sample
            if len(sample) < _SAMPLE
            else (q for pattern in probes for q in source.matching(node, *pattern))
        )
        return any(is_reification(quad.predicate, quad.object) for quad in quads)

    def _remains(self, use: s.Use, changes: Changes, source: Source) -> bool:
        """Whether the state after the change still has a triple that shows the use."""
        kind, term = use
        pattern: tuple[Any, Any] = (RDF_TYPE, term) if kind == s.INSTANCES else (term, None)
        stored = (quad.triple for quad in source.matching(None, *pattern))
        added = (
            each for each in changes if each.predicate == pattern[0] and pattern[1] in (None, each.object)
        )
        for triple in chain(stored, added):
            stays = changes.get(triple) != s.OLD and type(triple.object) is not Triple
            if stays and (kind == s.INSTANCES or self._property(triple, source)[1] == use):
                return True
        return False

    def _not_local(self, reason: str, triple: Triple) -> NotLocal:
        return NotLocal(f"{reason} {self._graph.names.triple(triple)}")
