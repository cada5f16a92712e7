"""What must be known of a file's relations before any clause has a meaning: their IRIs and their kinds."""

from collections.abc import Iterable
from typing import Final

from owlk_store.formats.obo.ids import Ids, naming_xref
from owlk_store.formats.obo.lines import Clause, Quoted
from owlk_store.formats.obo.meanings import Meanings
from owlk_store.formats.obo.vocabulary import CHARACTERISTICS
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf.terms import ANNOTATION_PROPERTIES, is_built_in_datatype

#: The clauses by the kind of stanza and the identifier. Stanzas with the same identifier are one.
Frames = dict[str, dict[str, list[Clause]]]

_PEERS: Final = ("is_a", "equivalent_to", "disjoint_from")
_LINKS: Final = ("inverse_of", "transitive_over", "holds_over_chain", "equivalent_to_chain")
_OF_LINKS: Final = {"range", *CHARACTERISTICS} - {"is_functional"}
_PROPERTIES: Final = (m.ObjectProperty, m.DataProperty, m.AnnotationProperty)


def meanings_in(frames: Frames, header: list[Clause], ids: Ids, embedded: Iterable[m.Axiom]) -> Meanings:
    """`embedded` are the axioms of `owl-axioms`, whose declarations count."""
    typedefs = frames["Typedef"]
    for name, clauses in typedefs.items():
        if xref := naming_xref(name, [clause.values[0] for clause in clauses if clause.tag == "xref"]):
            ids.add_shorthand(name, xref)
    kinds: dict[str, type] = dict.fromkeys(ANNOTATION_PROPERTIES, m.AnnotationProperty)
    for axiom in embedded:
        if isinstance(axiom, m.Declaration) and isinstance(axiom.entity, _PROPERTIES):
            kinds[axiom.entity.iri] = type(axiom.entity)
    class_level: set[str] = set()
    peers: dict[str, list[str]] = {}
    for name, clauses in typedefs.items():
        iri = ids[name]
        for tag, values, *_ in clauses:
            if tag == "is_metadata_tag" and values[0] == "true":
                kinds[iri] = m.AnnotationProperty
            elif tag == "is_class_level" and values[0] == "true":
                class_level.add(iri)
            elif tag == "range" and is_built_in_datatype(ids[values[0]]):
                kinds.setdefault(iri, m.DataProperty)
            elif tag in _PEERS:
                peers.setdefault(iri, []).append(ids[values[0]])
                peers.setdefault(ids[values[0]], []).append(iri)
    if typedefs:
        open_ones = {ids[name] for name in typedefs} - kinds.keys()
        kinds |= _kinds_by_use(frames, header, ids, open_ones, peers)
        waiting = [iri for iri, kind in kinds.items() if kind is m.DataProperty]
        for iri in waiting:  # which grows
            fresh = [peer for peer in peers.get(iri, ()) if peer not in kinds]
            kinds |= dict.fromkeys(fresh, m.DataProperty)
            waiting += fresh
        kinds = dict.fromkeys(open_ones, m.ObjectProperty) | kinds
    return Meanings(ids, kinds, class_level)


def _kinds_by_use(
    frames: Frames, header: list[Clause], ids: Ids, open_ones: set[str], peers: dict[str, list[str]]
) -> dict[str, type]:
    """Many files do not mark the relations that only ever lead to data, or give a `property_value`."""
    linking: set[str] = set()
    data: set[str] = set()
    remarking = {clause.values[0] for clause in header if clause.tag == "property_value"}
    for kind, named in frames.items():
        for name, clauses in named.items():
            for tag, values, _, _, _ in clauses:
                if tag == "relationship" or (tag == "intersection_of" and any(values[1:])):
                    (data if values[1].startswith("xsd:") else linking).add(values[0])
                elif tag == "property_value":
                    literal = isinstance(values[1], Quoted) or values[2] is not None
                    (remarking if kind != "Instance" else data if literal else linking).add(values[0])
                elif kind == "Typedef" and tag in _LINKS:
                    linking.update(filter(None, (name, *values)))
                elif kind == "Typedef" and tag in _OF_LINKS and values[0] != "false":
                    linking.add(name)
    free = open_ones - {ids[name] for name in linking}
    found: dict[str, type] = dict.fromkeys(free & {ids[name] for name in data}, m.DataProperty)
    alone = free - peers.keys()
    return found | dict.fromkeys(alone & {ids[name] for name in remarking}, m.AnnotationProperty)
