import copy
import pickle

from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of

A, R = m.Class("urn:A"), m.ObjectProperty("urn:r")


def test_equal_by_type_and_fields():
    some = m.ObjectSomeValuesFrom(R, A)
    assert len({some, m.ObjectSomeValuesFrom(property=R, filler=m.Class("urn:A"))}) == 1
    assert some != m.ObjectAllValuesFrom(R, A)
    assert m.Datatype("urn:A") != A


def test_defaults_parts_and_copies():
    literal = m.Literal("1", "urn:t")
    assert parts_of(literal) == ("1", "urn:t", "")
    assert parts_of("text") == ()
    assert repr(literal) == "Literal(lexical='1', datatype='urn:t', language='')"
    assert pickle.loads(pickle.dumps(literal)) == copy.deepcopy(literal) == literal
