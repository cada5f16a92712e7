"""Damage by whole words and lines, which gets further into a parser than damage by bytes."""

import re

_WORD = re.compile(rb"[\w\x80-\xff]+|\s+|.", re.DOTALL)
_TERM = re.compile(rb"""<[^<>\s]*>|"[^"\n]*"|[\w\x80-\xff:.-]+|\s+|.""", re.DOTALL)
#: What Python's own conversions take or refuse, against expectation.
_AWKWARD = [
    text.encode()
    for text in (
        *(
            "",
            " ",
            "\n",
            "\r",
            "\t",
            "\0",
            "\x0c",
            "\x1c",
            "\x85",
            "\xa0",
            "\u2028",
            "\ufeff",
            "\uffff",
            "é",
            "İ",
        ),
        *("²", "٣", "0", "-1", "1_0", "9" * 20, "9" * 4400, "1e999", "1e999999999", "NaN", "Infinity"),
        *(
            r"\ud800",
            r"\u0000",
            r"\U00110000",
            "&#0;",
            "&#10;",
            "%",
            "%ff",
            "\\",
            '""',
            "<>",
            "[]",
            "{}",
            "()",
        ),
        *("null", "true", "_:b", "rdf:nil", "owl:Thing", "rdfs:Literal", "idna", "utf-7", "hex", "http://["),
    )
]


def mutated(data, keywords, generator):
    for _ in range(generator.choice([1, 1, 2, 3])):
        parts = generator.choice([_WORD.findall, _TERM.findall, lambda text: text.splitlines(True)])(data)
        parts = parts or [b""]
        at = generator.randrange(len(parts))
        alike = [part for part in parts if part[:1].isalpha() == parts[at][:1].isalpha()]
        new = generator.choice(generator.choice([alike, alike, keywords or parts, _AWKWARD]))
        span = parts[at : at + generator.randrange(1, 8)]
        if generator.random() < 0.02:  # a long run shows a pattern that backtracks
            new = (new or b" ")[:1] * 10_000
        parts[at : at + 1] = generator.choice([[new], [new], [new], [new, parts[at]], [], [*span, parts[at]]])
        data = b"".join(parts)
    return data
