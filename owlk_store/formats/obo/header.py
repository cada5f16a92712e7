"""The clauses of the header that name the ontology, embed OWL, or define subsets and synonym types."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final
from urllib.parse import urljoin

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import LeftOut
from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.ids import Ids, Unreadable, is_url, ontology_iri, valid, version_iri
from owlk_store.formats.obo.lines import Clause, Fault, fault_in
from owlk_store.formats.obo.meanings import Meanings, Stated
from owlk_store.owl import model as m
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation
from owlk_store.owl.vocabulary import OWL

#: The tags that `opening` takes.
DIRECTIVES: Final = ("ontology", "data-version", "version", "import", "typeref", "idspace", "owl-axioms")


@contextmanager
def placed(clause: Clause) -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        raise fault_in(clause, error.word, str(error), limit=error.limit) from None


def opening(header: list[Clause], base: str | None, left_out: list[LeftOut]) -> tuple[AnnotatedOntology, Ids]:
    """The ontology with its names, its imports and all that `owl-axioms` holds."""
    ontology = AnnotatedOntology(None, None, [], ())
    name: str | None = None
    spaces: dict[str, str] = {}
    for clause in sorted(header, key=lambda clause: clause.tag != "ontology"):
        tag, value = clause.tag, clause.values[0]
        with placed(clause):
            if tag in ("ontology", "idspace") and max(map(len, clause.values[:2])) > MAX_NAMESPACE:
                raise Unreadable(LONG_NAMESPACE, "", limit=True)
            if tag == "ontology" and value:
                if name is None:
                    name, ontology.iri = value, ontology_iri(value)
                elif name != value:  # OBO-Edit copied these from the files that it imported
                    left_out.append(LeftOut(f"`ontology: {value}`", f"the ontology is named {name} already"))
            elif tag in ("data-version", "version") and value:
                if name is not None and ontology.version_iri is None:
                    ontology.version_iri = version_iri(name, value)
                else:
                    version = Annotation((), m.AnnotationProperty(OWL + "versionInfo"), v.string(value))
                    ontology.annotations += (version,)
            elif tag in ("import", "typeref"):
                ontology.imports.append(_imported(value, base))
            elif tag == "idspace":
                start = valid(clause.values[1], clause.values[1])
                if spaces.setdefault(value, start) != start:
                    raise Unreadable(f"the ID space {value} is <{spaces[value]}> already", start)
            elif tag == "owl-axioms" and value.strip():
                _embed(ontology, clause, base)
    return ontology, Ids(name, spaces)


def definition(clause: Clause, meanings: Meanings) -> list[Stated]:
    """The axioms of a `subsetdef` or a `synonymtypedef`."""
    name, description, *scope = clause.values
    iri = meanings.ids[name]
    parent = m.SubAnnotationPropertyOf(m.AnnotationProperty(iri), v.property_of(clause.tag))
    stated: list[Stated] = [(parent, meanings.remarks.of_qualifiers(clause.qualifiers))]
    if description:
        tag = "comment" if clause.tag == "subsetdef" else "name"
        stated.append((m.AnnotationAssertion(v.property_of(tag), iri, v.string(description)), ()))
    if any(scope):
        meanings.remarks.scopes[name] = scope[0]
        stated.append((m.AnnotationAssertion(v.property_of("scope"), iri, v.SCOPES[scope[0]].iri), ()))
    return stated


def _imported(value: str, base: str | None) -> str:
    """An IRI, the identifier of an ontology, or a path."""
    if not value:
        raise Unreadable("expected an IRI or a file name, found the end of the line", value)
    if is_url(value) or not re.search(r"\.\w+\Z", value):
        return ontology_iri(value)
    if base is None:
        raise Unreadable(f"{value!r} is relative. Give a base with --base (base= in Python).", value)
    return valid(urljoin(base, value), value)


def _embed(ontology: AnnotatedOntology, clause: Clause, base: str | None) -> None:
    from owlk_store.formats.functional import parse_functional

    try:
        embedded, _ = parse_functional(clause.values[0], name="", base=base)
    except (InputError, LimitError) as error:
        fault = _relocated(str(error), clause)
        fault.limit = isinstance(error, LimitError)
        raise fault from None
    for index, annotations in embedded.axiom_annotations.items():
        ontology.axiom_annotations[len(ontology.axioms) + index] = annotations
    ontology.axioms += embedded.axioms
    ontology.annotations += embedded.annotations
    ontology.imports += embedded.imports


def _relocated(message: str, clause: Clause) -> Fault:
    """A place in the embedded text, as a column of the line that holds it with its escapes."""
    place = re.match(r", line (\d+), column (\d+): ", message)
    if place is None:
        return fault_in(clause, "", f"in owl-axioms{message}")
    breaks = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", clause.values[0]))]
    offset = breaks[int(place[1]) - 1] + int(place[2]) - 1
    start = fault_in(clause, "", "").column - 1
    before = re.compile(rf"(?:\\.|.){{0,{offset}}}+").match(clause.text, start)
    column = (before.end() if before else start) + 1
    return Fault(f"in owl-axioms, {message[place.end() :]}", clause.line, column)
