"""A whole file as an ontology."""

import re
from typing import Final

from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, LeftOut, Source
from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.grammar import HEADER, STANZAS
from owlk_store.formats.obo.header import DIRECTIVES, definition, opening, placed
from owlk_store.formats.obo.ids import BUILT_IN, Ids, Unreadable
from owlk_store.formats.obo.lines import Clause, Fault, Stanza, fault_in, stanzas_of
from owlk_store.formats.obo.macros import MACRO, expansions, xrefs_by_space
from owlk_store.formats.obo.meanings import Inexpressible, Meanings, Stated
from owlk_store.formats.obo.relations import Frames, meanings_in
from owlk_store.formats.obo.remarks import Annotations
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

_DEFINING: Final = ("intersection_of", "union_of")
_PREFIX: Final = re.compile(r"[A-Za-z](?:[A-Za-z0-9_.-]*[A-Za-z0-9_-])?")
_EXAMPLES: Final = 5


def read_obo(source: Source) -> Document:
    reading = _Reading(source)
    try:
        document = axiom_document(source, reading.ontology, reading.prefixes, {})
    except Fault as fault:
        raise fault.placed(source.name, fault.line, fault.column) from None
    document.warnings += [f"{source.name}: {warning}" for warning in reading.warnings()]
    document.left_out += reading.left_out
    return document


class _Reading:
    _ontology: AnnotatedOntology
    _meanings: Meanings

    def __init__(self, source: Source) -> None:
        self._source = source
        self.prefixes: dict[str, str] = {}
        self.left_out: list[LeftOut] = []
        self._unknown: dict[str, int] = {}
        self._lone: list[str] = []
        self._expanded = 0
        self._namespace: str | None = None
        self._view: m.ObjectProperty | None = None
        #: The annotated axioms of `owl-axioms`, which a stanza may repeat with fewer annotations.
        self._fuller: dict[m.Axiom, list[Annotations]] = {}

    def ontology(self) -> AnnotatedOntology:
        header, frames = self._frames()
        self._ontology, ids = opening(header, self._source.base, self.left_out)
        for index, annotations in self._ontology.axiom_annotations.items():
            self._fuller.setdefault(self._ontology.axioms[index], []).append(annotations)
        self.prefixes.update((space, iri) for space, iri in ids.spaces.items() if _PREFIX.fullmatch(space))
        try:
            self._meanings = meanings_in(frames, header, ids, self._ontology.axioms)
            self._header(header)
            for kind, named in frames.items():
                for count, (name, clauses) in enumerate(named.items()):
                    if not count & 0xFFF:
                        self._source.monitor.check()
                    self._frame(kind, name, clauses)
            self._expand([clause for clause in header if clause.tag in HEADER and MACRO in clause.tag])
        except Unreadable as error:
            raise _located(error, header, frames) from None
        self._add_prefixes(frames, ids)
        return self._ontology

    def warnings(self) -> list[str]:
        warnings = []
        if self._unknown:
            tags = _some([f"{tag} (line {line})" for tag, line in self._unknown.items()])
            warnings.append(f"kept as annotations in oboInOwl, since OBO has no such tag there: {tags}")
        if self._lone:
            warnings.append(f"one operand alone makes a term equivalent to it: {_some(self._lone)}")
        if self._expanded:
            warnings.append(f"axioms made of cross-references by {MACRO}: {self._expanded:,}")
        return warnings

    def _frames(self) -> tuple[list[Clause], Frames]:
        source = self._source
        header, *stanzas = stanzas_of(
            source.content.decode(), lambda *done: source.monitor.report(f"reading {source.name}", *done)
        )
        frames: Frames = {kind: {} for kind in ("Typedef", "Term", "Instance")}
        for stanza in stanzas:
            if stanza.kind in frames:
                frames[stanza.kind].setdefault(_identifier(stanza), []).extend(stanza.clauses)
            else:
                what = f"the [{stanza.kind}] at line {stanza.line}"
                self.left_out.append(LeftOut(what, "only Term, Typedef and Instance have a meaning in OWL"))
        return header.clauses, frames

    def _state(self, stated: Stated) -> None:
        axiom, annotations = stated
        if self._fuller and any(set(annotations) <= set(more) for more in self._fuller.get(axiom, ())):
            return
        if annotations:
            self._ontology.axiom_annotations[len(self._ontology.axioms)] = annotations
        self._ontology.axioms.append(axiom)

    def _header(self, header: list[Clause]) -> None:
        annotations = []
        for clause in header:
            with placed(clause):
                if clause.tag in ("subsetdef", "synonymtypedef"):
                    for stated in definition(clause, self._meanings):
                        self._state(stated)
                elif clause.tag not in DIRECTIVES:
                    annotations.append(self._meanings.remarks.of_clause(clause, HEADER))
                if clause.tag == "default-namespace":
                    self._namespace = clause.values[0]
                elif clause.tag == "logical-definition-view-relation":
                    self._view = m.ObjectProperty(self._meanings.ids[clause.values[0]])
                elif clause.tag not in HEADER:
                    self._unknown.setdefault(clause.tag, clause.line)
        self._ontology.annotations += tuple(annotations)

    def _frame(self, kind: str, name: str, clauses: list[Clause]) -> None:
        meanings, state, known = self._meanings, self._state, STANZAS[kind]
        iri = meanings.ids[name]
        sort = m.Class if kind == "Term" else m.NamedIndividual if kind == "Instance" else meanings.kinds[iri]
        entity = sort(iri)
        state((m.Declaration(entity), ()))
        namespace = self._namespace
        defining: dict[str, dict[str, Clause]] = {}
        for clause in clauses:
            tag = clause.tag
            if tag in _DEFINING and kind == "Term":
                defining.setdefault(tag, {})[clause.text] = clause
            elif tag != "id" or kind != "Instance" or clause.qualifiers:
                try:
                    state(meanings.of(entity, clause))
                except Inexpressible as reason:
                    self._leave(clause, name, reason)
                except Unreadable as error:
                    raise fault_in(clause, error.word, str(error), limit=error.limit) from None
            if tag == "namespace":
                namespace = None
            elif tag == "alt_id" and sort in (m.Class, m.ObjectProperty):
                if (old := meanings.ids[clause.values[0]]) != iri:
                    for axiom in v.merged(sort(old), iri):
                        state((axiom, ()))
            elif tag not in known:
                self._unknown.setdefault(tag, clause.line)
        for group in defining.values():
            self._define(entity, name, list(group.values()))
        if namespace is not None:
            state((m.AnnotationAssertion(v.property_of("namespace"), iri, v.string(namespace)), ()))
        if kind == "Typedef" and name in meanings.ids.shorthands:
            state((m.AnnotationAssertion(v.property_of("shorthand"), iri, v.string(name)), ()))

    def _define(self, term: m.Class, name: str, clauses: list[Clause]) -> None:
        try:
            axiom, annotations = self._meanings.definition(term, clauses)
        except Inexpressible as reason:
            for clause in clauses:
                self._leave(clause, name, reason)
            return
        except Unreadable as error:
            raise _located(error, clauses, {}) from None
        if len(clauses) == 1:
            self._lone.append(f"the {clauses[0].tag} of {name}")
        if self._view is not None and isinstance(axiom, m.EquivalentClasses):
            axiom = m.EquivalentClasses((term, m.ObjectSomeValuesFrom(self._view, axiom.operands[1])))
        self._state((axiom, annotations))

    def _expand(self, macros: list[Clause]) -> None:
        if not macros:
            return
        axioms = self._ontology.axioms
        xrefs, stated = xrefs_by_space(axioms), set(axioms)
        for macro in macros:
            try:
                made = dict.fromkeys(expansions(macro, xrefs, self._meanings))
            except Inexpressible as reason:
                self._leave(macro, "the header", reason)
                continue
            fresh = [axiom for axiom in made if axiom not in stated]
            stated.update(fresh)
            axioms += fresh
            self._expanded += len(fresh)

    def _leave(self, clause: Clause, name: str, reason: Inexpressible) -> None:
        words = " ".join(filter(None, clause.values))
        self.left_out.append(LeftOut(f"`{clause.tag}: {words}` of {name}", str(reason)))

    def _add_prefixes(self, frames: Frames, ids: Ids) -> None:
        """So that results and queries can say GO:0008150."""
        spaces = {name.partition(":")[0]: name for named in frames.values() for name in named if ":" in name}
        for space, name in spaces.items():
            if space not in BUILT_IN and _PREFIX.fullmatch(space) and ids[name].startswith(v.OBO + space):
                self.prefixes.setdefault(space, f"{v.OBO}{space}_")


def _identifier(stanza: Stanza) -> str:
    clauses = [clause for clause in stanza.clauses if clause.tag == "id"]
    if not clauses:
        raise Fault(f"expected a line `id: ...` in this [{stanza.kind}]", stanza.line, 1)
    name: str = clauses[0].values[0]
    for other in clauses[1:]:
        if other.values[0] != name:
            message = f"expected a line such as [{stanza.kind}] before the second id in the stanza of {name}"
            raise Fault(message, max(other.line, stanza.line), 1)
    return name


def _located(error: Unreadable, loose: list[Clause], frames: Frames) -> Fault:
    """The fault at the first clause that has the word."""
    clauses = loose + [clause for named in frames.values() for group in named.values() for clause in group]
    having = [one for one in clauses if error.word in one.values or error.word in dict(one.qualifiers)]
    return fault_in(
        min(having or clauses, key=lambda clause: clause.line), error.word, str(error), limit=error.limit
    )


def _some(things: list[str]) -> str:
    more = f" and {len(things) - _EXAMPLES:,} more" if len(things) > _EXAMPLES else ""
    return ", ".join(things[:_EXAMPLES]) + more
