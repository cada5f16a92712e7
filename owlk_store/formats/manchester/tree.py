"""The tokens of a text, and the tree that both parsers make of them."""

from typing import Final, NamedTuple

from owlk_store.formats.functional.tokens import GAP, QUOTED


class Node(NamedTuple):
    """An expression of any sort.

    `kind` is `word` (a name, a number or a variable), `string`, `set`, `facets`, or an operator. `text` is
    the token of a leaf, or the number of a cardinality.
    """

    kind: str
    offset: int
    text: str = ""
    parts: tuple["Node", ...] = ()


class Item(NamedTuple):
    """One entry of a clause. Its annotations are items too, each of a property and a value."""

    annotations: tuple["Item", ...]
    parts: tuple[Node, ...]


class Clause(NamedTuple):
    """A keyword, without its colon, and all up to the next one."""

    keyword: str
    offset: int
    items: tuple[Item, ...]


#: What follows each keyword. Both parsers have a rule of the same name for each shape.
SHAPES: Final = {
    keyword: shape
    for shape, keywords in {
        "prefix": "Prefix",
        "names": "Ontology Import ICAssertion",
        "subject": "Class Datatype ObjectProperty DataProperty AnnotationProperty Individual OnClass",
        "remarks": "Annotations",
        "each": "SubClassOf SuperClassOf EquivalentTo DisjointWith Individuals Domain Range Characteristics "
        "SubPropertyOf SuperPropertyOf InverseOf Inverses Types SameAs DifferentFrom",
        "group": "DisjointUnionOf EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties "
        "SameIndividual DifferentIndividuals",
        "key": "HasKey ByProperty",
        "chains": "SubPropertyChain",
        "facts": "Facts",
        "implication": "Rule",
    }.items()
    for keyword in keywords.split()
}

COUNTS: Final = ("min", "max", "exactly")
COUNT: Final = "[0-9]{1,100}"
#: The words that may follow an operand, in each spelling, with the kind of node that they make.
INFIX: Final = {
    spelling: {"that": "and", "someonly": "onlysome"}.get(word, word)
    for word in ("and", "that", "or", "some", "only", "value", "Self", "onlysome", "someonly", *COUNTS)
    for spelling in (word, word.lower(), word.upper())
}
#: These are operators only before an operand. Elsewhere they are names.
PREFIX: Final = {"NOT": "not", "never": "never", "always": "always"}

# `<5,>1` is two facets, though it has the brackets of an IRI.
_FULL: Final = r'<(?:[^<>\s,\]"]*+>|(?![=\s"]|[+-]?\.?\d)[^<>\n]*+>)'
_SIMPLE: Final = r"""(?!['@])(?:[^\s()\[\]{},<>"#=^?≤≥\\\x00-\x1f]++|\\\S)++"""
_QUOTED_NAME: Final = r"'(?:[^'\\\n]++|\\.)++'"
_ENDED: Final = r"""(?![^\s()\[\]{},<>"'#?])"""

#: In the order in which they are tried. A capitalised word with a colon is a keyword, even if an unknown one.
TERMINALS: Final = {
    "keyword": rf"[A-Z][A-Za-z]*+:{_ENDED}",
    "word": rf"(?!->)\??+(?:(?:{_FULL}|{_QUOTED_NAME})(?:-(?!>))?+|{_SIMPLE})",
    "string": rf"{QUOTED}(?:{GAP}(?:\^\^{GAP}(?:{_FULL}|{_SIMPLE})|@[\w-]++))?+",
    "bound": r"[<>]=?+|[≤≥]",
    "mark": r"->|[()\[\]{},^]",
    "end": r"\Z",
}
