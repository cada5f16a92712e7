"""Real models, the other forms of file, and faulty ones."""

import gzip
from collections import Counter

import pytest

from owlk_store import ConstraintViolation, Store
from owlk_store.errors import InputError
from owlk_store.formats import read
from owlk_store.formats.document import Source
from owlk_store.inference.satisfiability import satisfiability
from owlk_store.mappings.orm.reading import read_model
from owlk_store.mappings.orm.wording import constraint_text, fact_text
from owlk_store.monitor import Monitor
from tests.mappings.orm_models import Norma

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
PREFIXES = "PREFIX : <urn:m#> PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> "
SLOW = pytest.mark.slow


def model_of(content):
    return read_model(Source("m.orm", content, None, False, Monitor()))


def keys(store):
    found = {}
    for key, of in store.query(PREFIXES + "SELECT ?k ?p { ?k a owlk:ICAssertion ; owlk:byProperty ?p }"):
        found.setdefault(key.value.removeprefix("urn:m#"), set()).add(of.value.removeprefix("urn:m#"))
    return found


@pytest.mark.parametrize(
    ("name", "value_types", "arities"),
    [
        ("students.orthogonal.xml", 7, {2: 10}),
        ("CompanyDirectorEmployee.orm", 4, {1: 3, 2: 13}),
        ("Orienteering.orm", 27, {2: 30, 3: 3}),
        pytest.param("OilSupply.orm", 9, {2: 10, 3: 2, 4: 2}, marks=SLOW),
        pytest.param("Insurance.orm", 52, {1: 6, 2: 116, 3: 2}, marks=SLOW),
        pytest.param("SampleModel.orm", 25, {1: 5, 2: 37, 3: 2, 4: 1}, marks=SLOW),
        pytest.param("ORMCoreMetaModel.orm", 21, {1: 9, 2: 65, 3: 2}, marks=SLOW),
    ],
)
def test_real_models_have_keys_and_are_consistent(shared, name, value_types, arities):
    file = shared / "formats" / "orm" / name
    model = model_of(file.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    assert sum(each.is_value for each in model.object_types) == value_types
    assert Counter(len(fact.roles) for fact in model.fact_types if not fact.is_subtyping) == arities
    assert all(satisfiability(model, Monitor()).verdicts.values())
    with Store() as store:
        store.load(file, base="urn:m")
        assert keys(store)
        assert store.reason().consistent
        if name == "Orienteering.orm":
            assert store.query(
                PREFIXES + "ASK { :Club_DROC a :Club ; ?p 'Dandenong Ranges Orienteering Club' }"
            )


def test_the_thesiss_model_gives_its_seven_keys(shared):
    with Store() as store:
        store.load(shared / "formats" / "orm" / "students.orthogonal.xml", base="urn:m")
        assert keys(store) == {
            "Group_51": {"is_identified_by_63"},
            "Country_19": {"is_identified_by_55"},
            "Subject_25": {"is_identified_by_71"},
            "Country_28": {"isKnownas"},
            "Subject_35": {"means"},
            "Student_18": {"represents", "bestAt"},
            "Student_Topic_107_107": {"contains", "hasTopic"},
        }
        store.update(PREFIXES + "INSERT DATA { :g :contains :ann, :bob ; :hasTopic 'x' . :h :hasTopic 'x' }")
        with pytest.raises(ConstraintViolation, match="fails for :bob"):
            store.update(PREFIXES + "INSERT DATA { :bob :attends :h }")


def items(*roles):
    inside = "".join(f'<RoleSequenceItem RoleSequenceItemRoleID="{role}"/>' for role in roles)
    inside = f"<RoleSequence><RoleSequenceItems>{inside}</RoleSequenceItems></RoleSequence>"
    return f"<RoleSequences>{inside}</RoleSequences>"


VISIO = f"""<VisioModels><ORMSourceModels><ORMSourceModel>
<Roles>
  <Role RoleID="3" PredicatePosition="3" RolePlayerObjectID="12"/>
  <Role RoleID="1" PredicatePosition="1" RolePlayerObjectID="10" RoleReading="... beats ... by ..."/>
  <Role RoleID="2" PredicatePosition="2" RolePlayerObjectID="10"/>
</Roles>
<Objects>
  <Object ObjectID="10" ObjectName="Team" ObjectKind="Entity Type" AllowableValues="'a, b', 'c'"/>
  <Object ObjectID="11" ObjectName="Win" ObjectKind="Entity Type" NestedPredicateFactID="20"/>
  <Object ObjectID="12" ObjectName="Lead" ObjectKind="Value Type" ConceptualDatatype="N-Signed Integer"
    AllowableValues="1 .. 7, 9"/>
  <Object ObjectID="13" ObjectName="Host" ObjectKind="Entity Type">
    <Supertypes><Supertype SupertypeObjectID="10"/></Supertypes></Object>
</Objects>
<Facts><Fact FactID="20"><FactRoles>
  <FactRole FactRoleID="3"/><FactRole FactRoleID="1"/><FactRole FactRoleID="2"/></FactRoles></Fact></Facts>
<Constraints>
  <Constraint ConstraintID="30" ConstraintType="Ring" RingConstraintType="Irreflexive">
    {items(1, 2)}</Constraint>
  <Constraint ConstraintID="31" ConstraintType="Uniqueness">{items(1, 2)}</Constraint>
  <Constraint ConstraintID="32" ConstraintType="Frequency" MinimumFrequency="2">{items(3)}</Constraint>
  <Constraint ConstraintID="33" ConstraintType="Index">{items(1)}</Constraint>
</Constraints></ORMSourceModel></ORMSourceModels></VisioModels>"""


def test_the_rest_of_an_orthogonal_export():
    model = model_of(VISIO.encode())
    assert list(map(fact_text, model.fact_types)) == ["Team beats Team by Lead", "Host is a subtype of Team"]
    assert [each.low for each in model.constraints[0].ranges] == ["a, b", "c"]
    assert constraint_text(model.constraints[1]) == "the possible values of Lead are {1..7, 9}"
    assert [each.what for each in model.left_out] == ["the constraint Index33"]
    with Store() as store:
        store.load(data=VISIO, base="urn:m")
        assert keys(store) == {"Win_11": {"Win_Team", "Win_Team_2"}}
        assert store.reason().consistent
        with pytest.raises(ConstraintViolation, match="irreflexive"):
            store.update(PREFIXES + "INSERT DATA { :w :Win_Team :t ; :Win_Team_2 :t }")


def test_the_schema_of_january_2006():
    old = """<ORMModel><Objects><EntityType id="a" Name="A"/><ValueType id="v" Name="V"/></Objects>
    <Facts><Fact id="f"><FactRoles>
    <Role id="1"><RolePlayer ref="a"/></Role><Role id="2"><RolePlayer ref="v"/></Role>
    </FactRoles><InternalConstraints><InternalUniquenessConstraint id="u" Name="One">
    <RoleSequence><Role ref="1"/></RoleSequence></InternalUniquenessConstraint></InternalConstraints>
    </Fact></Facts>
    <ExternalConstraints><ExternalUniquenessConstraint id="e" Name="Id">
    <RoleSequence><Role ref="2"/></RoleSequence>
    <PreferredIdentifierFor ref="a"/></ExternalUniquenessConstraint></ExternalConstraints></ORMModel>"""
    with Store() as store:
        store.load(data=old, base="urn:m")
        assert keys(store) == {"A_key": {"A_has_V"}}


def test_a_model_is_found_by_its_content(checkout, tmp_path):
    example = checkout / "examples" / "library.orm"
    (tmp_path / "m.owl.gz").write_bytes(gzip.compress(example.read_text().encode("utf-16")))
    assert len(read(tmp_path / "m.owl.gz").quads) == len(read(example).quads)


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        (
            'RolePlayer ref="B"',
            'RolePlayer ref="C"',
            r"line 16, column 11: expected the id of an object type",
        ),
        ('MinFrequency="2"', 'MinFrequency="two"', "expected a whole number for MinFrequency"),
        ('id="f1r2"', 'id="f1r1"', "'f1r1' is taken"),
        ("orm:ORMModel", "orm:Model", "expected an <ORMModel>"),
        ("</orm:Facts>", "", r"line \d+, column \d+"),
    ],
)
def test_a_fault_is_reported_with_its_place(before, after, message):
    model = Norma("A", "B")
    model.frequency(2, 3, model.fact("<A> p <B>")[0])
    with pytest.raises(InputError, match=message):
        read(data=str(model).replace(before, after))
