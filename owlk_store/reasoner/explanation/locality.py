"""Which axioms of a schema can matter to a signature: syntactic ⊥-locality.

An axiom is local if it is true once every class and property outside the signature is empty. What is
left, the module, has all the entailments over the signature (Cuenca Grau, Horrocks, Kazakov and Sattler,
"Modular Reuse of Ontologies", 2008). The search only takes that as advice, and asks the reasoner.
"""

from collections.abc import Container, Iterable, Sequence

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v
from owlk_store.reasoner.explanation.signature import symbols

#: Deeper expressions count as neither empty nor full, which only makes a module larger.
_DEPTH = 30
_TOPS = (v.THING, v.TOP_OBJECT_PROPERTY, v.TOP_DATA_PROPERTY)


class Schema:
    """Axioms indexed by their symbols."""

    def __init__(self, axioms: Sequence[m.Axiom]) -> None:
        self._axioms = axioms
        self._symbols = [symbols(axiom) for axiom in axioms]
        self._users: dict[str, list[int]] = {}
        for index, names in enumerate(self._symbols):
            for name in names:
                self._users.setdefault(name, []).append(index)
        self._global = [index for index, axiom in enumerate(axioms) if not is_local(axiom, ())]

    def module(self, seeds: Iterable[str], limit: int | None = None) -> list[m.Axiom]:
        """The module of the seeds, nearest axioms first, cut off at `limit` axioms."""
        queue: list[str | None] = [*dict.fromkeys(seeds), None]  # None: the turn of the global axioms
        known = {name for name in queue if name is not None}
        taken: dict[int, m.Axiom] = {}
        for name in queue:
            for index in self._global if name is None else self._users.get(name, ()):
                if index not in taken and not is_local(self._axioms[index], known):
                    if len(taken) == limit:
                        return list(taken.values())
                    taken[index] = self._axioms[index]
                    queue += [new for new in self._symbols[index] if new not in known]
                    known.update(self._symbols[index])
        return list(taken.values())


def is_local(axiom: m.Axiom, known: Container[str]) -> bool:
    match axiom:
        case m.SubClassOf(sub, sup):
            return _empty(sub, known) or _full(sup, known)
        case m.SubObjectPropertyOf(sub, _) | m.SubDataPropertyOf(sub, _):
            return _empty(sub, known)
        case m.EquivalentClasses() | m.EquivalentObjectProperties() | m.EquivalentDataProperties():
            return all(_empty(one, known) for one in axiom.operands)
        case m.DisjointClasses() | m.DisjointObjectProperties() | m.DisjointDataProperties():
            return sum(not _empty(one, known) for one in axiom.operands) < 2
        case m.DisjointUnion(whole, operands):
            return all(_empty(one, known) for one in (whole, *operands))
        case m.InverseObjectProperties(first, second):
            return _empty(first, known) and _empty(second, known)
        case m.SubPropertyChainOf(chain, _):
            return any(_empty(one, known) for one in chain)
        case m.HasKey(on_class, properties) | m.ICAssertion(on_class, properties):
            return any(_empty(one, known) for one in (on_class, *properties))
        case m.DatatypeDefinition(datatype, _):
            return datatype.iri not in known
        case m.ReflexiveObjectProperty():
            return False
    return hasattr(axiom, "property") and _empty(axiom.property, known)


def _empty(item: object, known: Container[str], depth: int = _DEPTH) -> bool:
    if isinstance(item, m.Class | m.ObjectProperty | m.DataProperty):
        return item.iri not in known and item.iri not in _TOPS
    if not depth:
        return False
    match item:
        case m.ObjectIntersectionOf(operands):
            return any(_empty(one, known, depth - 1) for one in operands)
        case m.ObjectSomeValuesFrom() | m.DataSomeValuesFrom():
            return _empty(item.property, known) or _empty(item.filler, known, depth - 1)
        case m.ObjectInverseOf() | m.ObjectHasValue() | m.DataHasValue() | m.ObjectHasSelf():
            return _empty(item.property, known)
        case m.ObjectUnionOf(operands):
            return all(_empty(one, known, depth - 1) for one in operands)
        case m.ObjectComplementOf(operand):
            return _full(operand, known, depth - 1)
        case (
            m.ObjectMinCardinality() | m.ObjectExactCardinality() | m.DataMinCardinality()
            | m.DataExactCardinality()
        ) if item.cardinality:  # fmt: skip
            return _empty(item.property, known) or _empty(item.filler, known, depth - 1)
    return False


def _full(item: object, known: Container[str], depth: int = _DEPTH) -> bool:
    if isinstance(item, m.Class):
        return item.iri == v.THING
    if not depth:
        return False
    match item:
        case m.ObjectIntersectionOf(operands):
            return all(_full(one, known, depth - 1) for one in operands)
        case m.ObjectUnionOf(operands):
            return any(_full(one, known, depth - 1) for one in operands)
        case m.ObjectComplementOf(operand):
            return _empty(operand, known, depth - 1)
        case m.ObjectAllValuesFrom() | m.DataAllValuesFrom():
            return _empty(item.property, known) or _full(item.filler, known, depth - 1)
        case m.ObjectMaxCardinality() | m.DataMaxCardinality():
            return _empty(item.property, known) or _empty(item.filler, known, depth - 1)
    return False
