"""The lines of the header."""

from collections.abc import Iterator
from typing import Any, Final

from owlk_store.formats.document import LeftOut
from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.grammar import HEADER
from owlk_store.formats.obo.header import definition
from owlk_store.formats.obo.ids import Unreadable, is_url, version_iri
from owlk_store.formats.obo.lines import Clause, clause_of
from owlk_store.formats.obo.macros import MACRO, expansions, xrefs_by_space
from owlk_store.formats.obo.meanings import Inexpressible, Stated
from owlk_store.formats.obo.naming import Naming
from owlk_store.formats.obo.remarks import Annotations
from owlk_store.formats.obo.spelling import Unspellable, is_plain, quoted, tag_of, text, word
from owlk_store.formats.obo.stanzas import same
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation

_ORDER: Final = (
    "format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef default-namespace "
    f"namespace-id-rule idspace {MACRO} remark import ontology property_value"
).split()
_ONCE: Final = ("format-version", "date", "saved-by", "auto-generated-by", "default-namespace")
_DEFINED: Final = {v.property_of(tag): tag for tag in ("subsetdef", "synonymtypedef")}


class Heading:
    """`rest` takes what has no line, for `owl-axioms`."""

    def __init__(self, ontology: AnnotatedOntology, naming: Naming, rest: AnnotatedOntology) -> None:
        self._ontology = ontology
        self._naming = naming
        self._rest = rest
        self._lines: list[str] = [f"idspace: {word(name)} {word(iri)}" for name, iri in naming.spaces.items()]
        self.left_out: list[LeftOut] = []
        self.default_namespace: str | None = None

    def define(self, axiom: m.Axiom, annotations: Annotations) -> list[Stated]:
        """Add the `subsetdef` or `synonymtypedef` of an axiom, and return all that the line says."""
        if not isinstance(axiom, m.SubAnnotationPropertyOf) or axiom.sup not in _DEFINED:
            return []
        naming, tag, iri = self._naming, _DEFINED[axiom.sup], axiom.sub.iri
        description = [*naming.texts(iri, "comment" if tag == "subsetdef" else "name"), ""][0]
        scopes = [
            f" {scope}"
            for scope, prop in v.SCOPES.items()
            if m.AnnotationAssertion(v.property_of("scope"), iri, prop.iri) in naming.bare.get(iri, ())
        ]
        try:
            line = f"{tag}: {naming.speller.id(iri)} {quoted(description)}"
            line += "".join(scopes[: tag == "synonymtypedef"]) + naming.speller.qualifiers(annotations)
            clause = clause_of(line, HEADER, 0)
            stated = definition(clause, naming.meanings) if clause else []
        except (Unspellable, Unreadable):
            return []
        if not stated or not same(stated[0][1], annotations):
            return []
        self._lines.append(line)
        return stated

    def lines(self, axioms: set[m.Axiom], all_have_namespaces: bool) -> list[str]:
        ontology, name = self._ontology, self._naming.ontology
        if name is not None:
            self._lines += [f"ontology: {text(name)}", *self._version(name, ontology.version_iri)]
        self._lines += [f"import: {text(iri)}" for iri in ontology.imports if is_url(iri)]
        self._rest.imports += [iri for iri in ontology.imports if not is_url(iri)]
        taken: set[str] = set() if all_have_namespaces else {"default-namespace"}
        for remark in sorted(ontology.annotations, key=repr):
            clause = next((c for c in self._clauses(remark, axioms) if c.tag not in taken), None)
            if clause is None:
                self._rest.annotations += (remark,)
                continue
            self._lines.append(clause.text)
            taken.update({clause.tag}.intersection(_ONCE))
            if clause.tag == "default-namespace":
                self.default_namespace = clause.values[0]
        if "format-version" not in taken:
            self._lines.append("format-version: 1.4")
        return sorted(self._lines, key=lambda line: (_rank(line), line))

    def _version(self, name: str, iri: str | None) -> list[str]:
        if iri is None:
            return []
        short = iri.removeprefix(f"{v.OBO}{name}/").removesuffix(f"/{name}.owl")
        for version in sorted({short, iri.removeprefix(v.OBO), iri}, key=len):
            if version and version_iri(name, version) == iri:
                return [f"data-version: {text(version)}"]
        self.left_out.append(LeftOut(f"the version IRI <{iri}>", "no data-version stands for it"))
        return []

    def _clauses(self, remark: Annotation, axioms: set[m.Axiom]) -> Iterator[Clause]:
        """Those that read back as the annotation, and add nothing to the axioms."""
        own = "remark" if remark.property == v.property_of("comment") else tag_of(remark.property)
        value: Any = remark.value
        for tag in (own, "property_value"):
            if tag is None or tag not in HEADER:
                continue
            if tag == "format-version" and remark not in map(_format_version, ("1.2", "1.4")):
                continue
            try:
                if tag.startswith(MACRO) and is_plain(value):
                    line = f"{tag}: {' '.join(map(word, value.lexical.split()))}"
                elif tag in (*_ONCE, "remark", "namespace-id-rule", "property_value"):
                    line = self._naming.speller.remark(tag, remark, HEADER)
                else:
                    continue
                clause = clause_of(line, HEADER, 0)
                meanings = self._naming.meanings
                if clause is None or not same(meanings.remarks.of_clause(clause, HEADER), remark):
                    continue
                xrefs = xrefs_by_space(self._ontology.axioms) if tag.startswith(MACRO) else None
                if xrefs is None or axioms.issuperset(expansions(clause, xrefs, meanings)):
                    yield clause
            except (Unspellable, Unreadable, Inexpressible):
                continue


def _format_version(version: str) -> Annotation:
    return Annotation((), v.property_of("format-version"), v.string(version))


def _rank(line: str) -> int:
    return _ORDER.index(MACRO if line.startswith(MACRO) else line.partition(":")[0])
