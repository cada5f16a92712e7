"""Frames as axioms, in three passes: what they declare, what their uses of names tell, and what they say."""

from typing import Any, Final

from owlk_store.formats.manchester.expressions import Expressions
from owlk_store.formats.manchester.kinds import DATA, OBJECT
from owlk_store.formats.manchester.outline import Frame, Outline
from owlk_store.formats.manchester.rules import Rules
from owlk_store.formats.manchester.sections import CHARACTERISTICS, FRAMES, GROUPS, SECTIONS
from owlk_store.formats.manchester.tree import Clause, Item, Node
from owlk_store.formats.manchester.words import SHORT_DATATYPES, Words, expected
from owlk_store.formats.scanning import Fault
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf.terms import BUILT_IN, is_built_in_datatype
from owlk_store.owl.to_rdf.extras import AnnotatedOntology, Annotation
from owlk_store.owl.vocabulary import RDFS

_SIDES: Final[dict[type, int]] = {
    m.Class: OBJECT,
    m.Datatype: DATA,
    m.ObjectProperty: OBJECT,
    m.DataProperty: DATA,
}
_TYPES: Final = (m.Class, m.Datatype)
#: By side, and then by whether it is negated.
_FACTS: Final[dict[int, tuple[Any, Any]]] = {
    OBJECT: (m.ObjectPropertyAssertion, m.NegativeObjectPropertyAssertion),
    DATA: (m.DataPropertyAssertion, m.NegativeDataPropertyAssertion),
}
#: What the sections outside `SECTIONS` list, where that is of one sort.
_SORTS: Final[dict[str, type]] = {
    "DisjointUnionOf": m.Class,
    "OnClass": m.Class,
    "SubPropertyChain": m.ObjectProperty,
}


def is_built_in(iri: str) -> bool:
    return iri in BUILT_IN or is_built_in_datatype(iri)


class Frames:
    """Each step raises `Fault`."""

    def __init__(self, outline: Outline, words: Words, monitor: Monitor) -> None:
        self._outline = outline
        self._words = words
        self._monitor = monitor
        self._expressions = Expressions(words)
        self._rules = Rules(self._expressions)
        self._keys: dict[str, object] = {}
        self._individuals: set[str] = set()
        self.kinds = self._expressions.kinds
        for clause in outline.prefixes:
            words.declare(*clause.items[0].parts)
        self._read_labels()
        #: The header and the declarations, until `finish` adds the rest.
        self.ontology = self._header()
        for frame in outline.frames:
            self._declare(frame)

    def finish(self) -> AnnotatedOntology:
        for step in (self._observe, self._frame):
            for index, frame in enumerate(self._outline.frames):
                if not index & 0xFFF:
                    self._monitor.check()
                step(frame)
        return self.ontology

    # Declarations

    def _read_labels(self) -> None:
        words = self._words
        for head, sections in self._outline.frames:
            name = head.items[0].parts[0] if head.keyword in FRAMES else None
            if name is None or name.kind != "word" or name.text.startswith(("'", "_:", "<_:")):
                continue
            for item in (item for one in sections if one.keyword == "Annotations" for item in one.items):
                prop, value = item.parts
                if value.kind == "string" and "label" in prop.text and words.iri(prop) == RDFS + "label":
                    words.labels.setdefault(words.literal(value).lexical, set()).add(words.iri(name))

    def _header(self) -> AnnotatedOntology:
        ontology = AnnotatedOntology(None, None, [], ())
        for keyword, offset, items in self._outline.header:
            names = items[0].parts
            if keyword == "Annotations":
                ontology.annotations += self._annotations(items)
            elif keyword == "Ontology":
                if len(names) > 2:
                    raise expected("a keyword after the IRIs of the ontology and its version", names[2])
                ontology.iri, ontology.version_iri = [*map(self._words.iri, names), None, None][:2]
            elif len(names) != 1:
                raise Fault("expected one IRI after Import:", offset)
            else:
                ontology.imports.append(self._words.iri(names[0]))
        return ontology

    def _declare(self, frame: Frame) -> None:
        kind, item = FRAMES.get(frame.head.keyword), frame.head.items[0]
        if kind is None:
            return
        name = item.parts[0]
        if name.kind != "word" or (kind is m.NamedIndividual and name.text.startswith(("_:", "<_:"))):
            if item.annotations:
                raise expected("the name of an entity, since its declaration has annotations", name)
            return
        iri = (kind is m.Datatype and SHORT_DATATYPES.get(name.text)) or self._words.iri(name)
        self.kinds.declare(kind, iri)
        if kind is m.NamedIndividual:
            self._individuals.add(iri)
        # A frame is the only way to say something of a built-in name, which needs no declaration.
        if item.annotations or not (frame.sections and is_built_in(iri)):
            self._add(m.Declaration(kind(iri)), item.annotations)

    # Uses

    def _observe(self, frame: Frame) -> None:
        expressions, (keyword, _, items) = self._expressions, frame.head
        kind = FRAMES.get(keyword)
        if keyword == "Rule":
            self._rules.observe(items[0])
        elif m.DataProperty in GROUPS.get(keyword, ()):
            self.kinds.link([clue for one in items[0].parts for clue in expressions.property_clues(one)])
        else:
            self._observe_all(items, kind or next(iter(GROUPS.get(keyword, [str]))))
        for keyword, _, items in frame.sections:
            if kind and keyword in SECTIONS[kind]:
                self._observe_all(items, SECTIONS[kind][keyword].sort)
            elif keyword == "Facts":
                for prop, value in (item.parts[0].parts for item in items):
                    self.kinds.link(expressions.property_clues(prop) + expressions.value_clues(value))
            elif keyword in ("HasKey", "ByProperty"):
                for prop in items[0].parts:
                    self.kinds.link(expressions.property_clues(prop))
            elif keyword in _SORTS:
                self._observe_all(items, _SORTS[keyword])

    def _observe_all(self, items: tuple[Item, ...], sort: type) -> None:
        for node in (node for item in items for node in item.parts) if sort in _SIDES else ():
            if sort in _TYPES:
                self._expressions.observe(node, _SIDES[sort])
            else:
                self.kinds.link([_SIDES[sort], *self._expressions.property_clues(node)])

    # Axioms

    def _add(self, axiom: m.Axiom, annotations: tuple[Item, ...]) -> None:
        if annotations:
            self.ontology.axiom_annotations[len(self.ontology.axioms)] = self._annotations(annotations)
        self.ontology.axioms.append(axiom)

    def _annotations(self, items: tuple[Item, ...]) -> tuple[Annotation, ...]:
        return tuple(
            [Annotation(self._annotations(item.annotations), *self._remark(item.parts)) for item in items]
        )

    def _remark(self, parts: tuple[Node, ...]) -> tuple[m.AnnotationProperty, Any]:
        return self._one(parts[0], m.AnnotationProperty), self._words.annotation_value(parts[1])

    def _one(self, node: Node, sort: type) -> Any:
        if sort in _TYPES:
            return self._expressions.build(node, _SIDES[sort])
        if sort in _SIDES:
            return self._expressions.property(node, _SIDES[sort])
        if sort is m.NamedIndividual:
            return self._words.individual(node)
        return sort(self._words.iri(node, "an IRI" if sort is str else "an annotation property"))

    def _several(self, item: Item, sort: type) -> tuple[Any, ...]:
        if len(item.parts) < 2:
            raise Fault("expected at least two here, found one", item.parts[0].offset)
        return tuple([self._one(node, sort) for node in item.parts])

    def _frame(self, frame: Frame) -> None:
        keyword, item = frame.head.keyword, frame.head.items[0]
        if keyword == "Rule":
            self._add(self._rules.build(item), item.annotations)
        elif keyword == "ICAssertion":
            self._identification(frame)
        elif keyword in GROUPS:
            sort = next(iter(GROUPS[keyword]))
            if sort is m.ObjectProperty:
                clues = [clue for one in item.parts for clue in self._expressions.property_clues(one)]
                sort = sort if self._expressions.side(clues, item.parts[0]) == OBJECT else m.DataProperty
            self._add(GROUPS[keyword][sort](self._several(item, sort)), item.annotations)
        else:
            kind = FRAMES[keyword]
            if kind is m.Datatype and item.parts[0].kind != "word":
                raise expected("the name of a datatype", item.parts[0])
            subject = self._one(item.parts[0], kind)
            for section in frame.sections:
                for entry in section.items:
                    self._add(self._axiom(kind, subject, section, entry), entry.annotations)

    def _axiom(self, kind: type, subject: Any, section: Clause, item: Item) -> Any:
        keyword, node = section.keyword, item.parts[0]
        if keyword in SECTIONS[kind]:
            axiom, sort, order = SECTIONS[kind][keyword]
            pair = subject, self._one(node, sort)
            return axiom(pair) if order == "pair" else axiom(*pair) if order == "fe" else axiom(*pair[::-1])
        if keyword == "Facts":
            return self._fact(subject, node)
        if keyword == "HasKey":
            return m.HasKey(subject, self._properties(item))
        if keyword == "SubPropertyChain":
            return m.SubPropertyChainOf(self._several(item, m.ObjectProperty), subject)
        if keyword == "Characteristics":
            known = CHARACTERISTICS[kind]
            found = [axiom for word, axiom in known.items() if word.lower() == node.text.lower()]
            if not found:
                raise expected(f"a characteristic ({', '.join(known)})", node)
            return found[0](subject)
        if not isinstance(subject, m.Entity | m.AnonymousIndividual):
            raise Fault(f"{keyword}: needs a frame with a name, and this has an expression", section.offset)
        if keyword == "Annotations":
            return self._annotation(subject, item.parts)
        assert isinstance(subject, m.Class)
        return m.DisjointUnion(subject, self._several(item, m.Class))

    def _annotation(self, subject: Any, parts: tuple[Node, ...]) -> m.AnnotationAssertion:
        prop, value = self._remark(parts)
        return m.AnnotationAssertion(prop, getattr(subject, "iri", subject), value)

    def _fact(self, subject: m.Individual, fact: Node) -> Any:
        expressions, (prop, value) = self._expressions, fact.parts
        if fact.kind == "fact" and prop.kind == "word":
            iri = self._words.iri(prop)
            if self.kinds.declared(("remark", iri)) and not self.kinds.declared(("property", iri)):
                return self._annotation(subject, fact.parts)
        side = expressions.side(expressions.property_clues(prop) + expressions.value_clues(value), prop)
        axiom = _FACTS[side][fact.kind == "not"]
        return axiom(expressions.property(prop, side), subject, expressions.value(value, side))

    def _properties(self, item: Item) -> tuple[m.PropertyExpression, ...]:
        return tuple(map(self._expressions.property, item.parts))

    def _identification(self, frame: Frame) -> None:
        names, offset = frame.head.items[0].parts, frame.head.offset
        entries = {
            keyword: [item for one in frame.sections if one.keyword == keyword for item in one.items]
            for keyword in ("Annotations", "OnClass", "ByProperty")
        }
        if len(names) > 1:
            raise expected("OnClass: after the name of the key", names[1])
        if len(entries["OnClass"]) != 1 or not entries["ByProperty"]:
            raise Fault("expected one OnClass: and a ByProperty: in this key", offset)
        on_class = self._one(entries["OnClass"][0].parts[0], m.Class)
        properties = tuple([one for item in entries["ByProperty"] for one in self._properties(item)])
        name = self._words.iri(names[0]) if names else None
        # The name is the subject of the key's triples, where two meanings would run together.
        meaning = on_class, frozenset(properties)
        if name and self._keys.setdefault(name, meaning) != meaning:
            raise Fault(f"two different keys are named <{name}>", offset)
        if name in self._individuals:
            raise Fault(f"<{name}> names both a key and an individual", offset)
        inner = [one for item in entries["OnClass"] + entries["ByProperty"] for one in item.annotations]
        self._add(m.ICAssertion(on_class, properties, name), (*entries["Annotations"], *inner))
