import itertools
import random
import re

import pytest

from owlk_store.errors import InputError, UndecidedError
from owlk_store.reasoner.datatypes.patterns import automaton_of
from owlk_store.reasoner.datatypes.regions import both, either, only_first

WORDS = ["".join(letters) for length in range(6) for letters in itertools.product("abc", repeat=length)]


def random_pattern(rng, depth=2):
    """A pattern that Python reads the same way."""

    def piece():
        nested = depth and rng.random() < 0.4
        atom = (
            f"({random_pattern(rng, depth - 1)})" if nested else rng.choice(["a", "b", "c", "[ab]", "[b-c]"])
        )
        return atom + rng.choice(["", "", "", "?", "*", "+", "{2}", "{0,2}", "{2,}", "{0}"])

    return "|".join("".join(piece() for _ in range(rng.randrange(3))) for _ in range(rng.randint(1, 2)))


def test_random_patterns_agree_with_python_in_members_and_counts():
    rng = random.Random(1)
    for _ in range(300):
        left, right = random_pattern(rng), random_pattern(rng)
        keep = rng.choice([both, either, only_first])
        automaton = automaton_of(left).combine(automaton_of(right), keep)
        expected = [w for w in WORDS if keep(bool(re.fullmatch(left, w)), bool(re.fullmatch(right, w)))]
        assert [word for word in WORDS if automaton.contains(word)] == expected
        start = rng.randrange(6)
        expected = [word for word in expected if len(word) >= start]
        assert list(automaton.members_between(start, 6)) == expected
        assert automaton.count_between(start, 6, 10**6) == len(expected)


def test_skipping_periods_keeps_the_count():
    automaton = automaton_of("aaaa(aaa)*|b(bbbbb)*")
    for start, stop in itertools.combinations(range(0, 140, 7), 2):
        expected = sum((n >= 4 and n % 3 == 1) + (n % 5 == 1) for n in range(start, stop))
        assert automaton.count_between(start, stop, 10**6) == expected


@pytest.mark.parametrize(
    ("pattern", "accepted", "refused"),
    [
        ("[a-z-[aeiou]]", "bz", "a-"),
        ("[^a-c-[x]]", "d\n", "ax"),
        (r"[-a\]-]", "-a]", "b"),
        (r"\d", "7٣", "a"),
        (r"\w", "aé9$", "_ -"),
        (r"[\i-[:]]", "a_", ":1"),
        (r"\C", " !", "a1-"),
        (r"\p{Lu}|\P{IsBasicLatin}", "Aé", "a"),
        (r"\S", "a\xa0", " \t"),
        (".", "a😀", "\n\r"),
        ("^|$", "^$", "a"),
    ],
)
def test_the_character_classes_of_xml_schema(pattern, accepted, refused):
    assert "".join(filter(automaton_of(pattern).contains, accepted + refused)) == accepted


@pytest.mark.parametrize(
    "pattern", ["(a", "a)", "[a", "[]", "a**", "(?:a)", "a{2,1}", "[z-a]", r"\b", r"\p{Q}"]
)
def test_malformed_patterns_are_refused_with_the_place(pattern):
    with pytest.raises(InputError, match=r"malformed at character \d"):
        automaton_of(pattern)


@pytest.mark.parametrize("pattern", ["[ab]*a[ab]{20}", "(a{1000}){1000}", "(" * 500 + ")" * 500])
def test_huge_patterns_are_undecided(pattern):
    with pytest.raises(UndecidedError, match="beyond the limit"):
        automaton_of(pattern)
