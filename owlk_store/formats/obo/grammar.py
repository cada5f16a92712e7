"""What follows each tag, as a row of tokens. Qualifiers and a comment may end any line."""

from typing import Final, NamedTuple

#: Text that was pasted from a page has no-break spaces.
SPACES: Final = " \t\xa0"
GAP: Final = r"[ \t\xa0]*+"
QUOTED: Final = r'"(?:[^"\\]++|\\.)*+"'
QUALIFIER_NAME: Final = r'(?:[^ \t\xa0=,{}"\\]++|\\.)++'
QUALIFIER_VALUE: Final = rf'(?>{QUOTED}|(?:[^,{{}}"\\]++|\\.)++)'
QUALIFIERS: Final = rf"\{{(?:{GAP}{QUALIFIER_NAME}{GAP}={GAP}{QUALIFIER_VALUE}{GAP},?+)*+{GAP}\}}"
COMMENT: Final = r"!.*+"
# Chemical names have braces, which few files escape. They are qualifiers only if they end the line.
_BRACE: Final = rf"(?!{QUALIFIERS}{GAP}(?:!|\Z))\{{"
#: Older files have spaces in these, and DOIs have brackets.
LISTED_XREF: Final = rf'(?![ \t\xa0])(?:[^\\,"\[\]{{]++|\\.|\[[^\[\]"\\]*+\]|\[|(?!{QUALIFIERS})\{{)++'
_ID: Final = r'(?!")(?:[^ \t\xa0!{\\]++|\\.)++'
_WORD_END: Final = r"(?![^ \t\xa0!{\[])"


class Token(NamedTuple):
    expected: str
    pattern: str
    optional: bool = False

    def maybe(self) -> "Token":
        return self._replace(optional=True)


ID: Final = Token("an identifier", _ID)
STRING: Final = Token("a text in double quotes", QUOTED)
VALUE: Final = Token("an identifier or a text in double quotes", f"{QUOTED}|{_ID}")
TEXT: Final = Token("a text", rf"(?:[^\\!{{]++|\\.|{_BRACE})*+")
REST: Final = Token("a text", r"(?:[^\\]++|\\.)*+")
BOOLEAN: Final = Token("true or false", f"(?i:true|false){_WORD_END}")
SCOPE: Final = Token("a scope", f"(?:EXACT|BROAD|NARROW|RELATED){_WORD_END}", optional=True)
SYNONYM_TYPE: Final = Token("a synonym type", r'(?:[^ \t\xa0!{\["\\]++|\\.)++', optional=True)
XREF: Final = Token("a cross-reference", rf'(?:[^\\!{{"]++|\\.|{_BRACE})++')
XREFS: Final = Token(
    "cross-references in [ ]",
    rf"\[(?:{GAP}(?:,|{LISTED_XREF}(?:{QUOTED})?+{GAP}(?:{QUALIFIERS})?+))*+{GAP}\]",
    optional=True,
)

Shape = tuple[Token, ...]


def _rows(*rows: tuple[str, Shape]) -> dict[str, Shape]:
    return {tag: shape for tags, shape in rows for tag in tags.split()}


HEADER: Final = _rows(
    ("format-version data-version version ontology import typeref date saved-by remark", (TEXT,)),
    ("auto-generated-by default-namespace namespace-id-rule", (TEXT,)),
    ("id-mapping default-relationship-id-prefix relax-unique-identifier-assumption-for-namespace", (TEXT,)),
    ("relax-unique-label-assumption-for-namespace", (TEXT,)),
    ("subsetdef", (ID, STRING.maybe())),
    ("synonymtypedef", (ID, STRING.maybe(), SCOPE)),
    ("idspace", (ID, ID, STRING.maybe())),
    ("property_value", (ID, VALUE, ID.maybe())),
    ("treat-xrefs-as-equivalent treat-xrefs-as-is_a treat-xrefs-as-has-subclass", (ID,)),
    ("logical-definition-view-relation", (ID,)),
    ("treat-xrefs-as-relationship", (ID, ID)),
    ("treat-xrefs-as-genus-differentia treat-xrefs-as-reverse-genus-differentia", (ID, ID, ID)),
    ("owl-axioms", (REST,)),
)
_ANY_STANZA: Final = _rows(
    ("id alt_id subset replaced_by consider use_term", (ID,)),
    ("name namespace comment created_by creation_date", (TEXT,)),
    ("is_anonymous is_obsolete builtin", (BOOLEAN,)),
    ("def", (STRING, XREFS)),
    ("synonym", (STRING, SCOPE, SYNONYM_TYPE, XREFS)),
    ("exact_synonym broad_synonym narrow_synonym related_synonym", (STRING, SCOPE, SYNONYM_TYPE, XREFS)),
    ("xref xref_analog xref_unk xref_unknown", (XREF, STRING.maybe())),
    ("property_value", (ID, VALUE, ID.maybe())),
    ("relationship", (ID, ID)),
)
STANZAS: Final = {
    "Term": _ANY_STANZA
    | _rows(("is_a equivalent_to disjoint_from", (ID,)), ("intersection_of union_of", (ID, ID.maybe()))),
    "Typedef": _ANY_STANZA
    | _rows(
        ("is_a equivalent_to disjoint_from intersection_of union_of", (ID,)),
        ("domain range inverse_of transitive_over disjoint_over", (ID,)),
        ("holds_over_chain equivalent_to_chain", (ID, ID, *[ID.maybe()] * 6)),
        ("is_transitive is_symmetric is_asymmetric is_anti_symmetric is_reflexive is_cyclic", (BOOLEAN,)),
        ("is_functional is_inverse_functional is_metadata_tag is_class_level", (BOOLEAN,)),
        ("expand_assertion_to expand_expression_to", (STRING, XREFS)),
    ),
    "Instance": _ANY_STANZA | _rows(("instance_of", (ID,))),
}
UNKNOWN: Final[Shape] = (TEXT,)
