from owlk_store.cli.tree import draw
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING


def tree(classes, *edges):
    def iri(letter):
        return NOTHING if letter == "0" else f"e:{letter}"

    pairs = [(iri(sub), iri(parent)) for sub, parent in edges]
    return list(draw(map(iri, classes), pairs, Names({"": "e:"})))


def test_equivalents_share_a_line_and_unsatisfiable_classes_come_last():
    assert tree("ABCDEU", "BA", "CA", "BC", "CB", "DB", "DC", "U0") == [
        "owl:Thing",
        "  :A",
        "    :B = :C",
        "      :D",
        "  :E",
        "owl:Nothing",
        "  :U",
    ]


def test_a_shared_subtree_is_drawn_once():
    assert tree("ABCD", "CA", "CB", "DC")[1:] == ["  :A", "    :C", "      :D", "  :B", "    :C (see above)"]


def test_a_deep_chain():
    names = [str(n) for n in range(1, 3001)]
    assert tree(names, *zip(names[1:], names, strict=False))[-1] == "  " * 3000 + ":3000"


def test_labels_stand_beside_the_names_and_keep_to_one_line():
    labels = {"e:A": "two\nlines", "e:C": "void"}
    lines = draw(["e:A", "e:B", "e:C"], [("e:C", NOTHING)], Names({"": "e:"}), labels=labels)
    assert list(lines) == ["owl:Thing", "  :A  'two\\nlines'", "  :B", "owl:Nothing", "  :C  'void'"]
