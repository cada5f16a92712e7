"""The populations that set-comparison and ring constraints are about."""

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.expressions import any_of, some
from owlk_store.mappings.orm.queries import Query, queries_of
from owlk_store.mappings.orm.translation import Translation
from owlk_store.mappings.orm.vocabulary import Property
from owlk_store.owl import model as m
from owlk_store.owl.names import Names


class Projection:
    """The union of the rows of some queries."""

    def __init__(self, queries: list[Query]) -> None:
        self.queries = queries

    def column(self, place: int) -> m.ClassExpression | None:
        found = [query.as_class(query.columns[place]) for query in self.queries]
        return None if None in found else any_of(each for each in found if each is not None)

    def as_property(self) -> tuple[Property, bool] | None:
        return self.queries[0].as_property() if len(self.queries) == 1 else None

    def helpers(self, name: str, names: Names) -> list[str]:
        return [f"K {name}({query.head()}) :- {query.body(names)}." for query in self.queries]


class Projections:
    def __init__(self, out: Translation) -> None:
        self._out = out
        self._stand_ins: dict[object, m.ObjectProperty] = {}

    def of(self, sequence: orm.RoleSequence) -> Projection:
        return Projection(queries_of(sequence, self._out.vocabulary))

    def stand_in(self, sequence: orm.RoleSequence) -> tuple[Property, bool] | None:
        """A property from the first column to the rest of the row, as `as_property` gives it.

        Axioms tie only its ends to the data. That is enough for two constraints on one sequence to meet.
        """
        projection, roles = self.of(sequence), tuple(sequence.roles)
        if own := projection.as_property():
            return own
        if not sequence.joins and len(roles) == 2 and roles[::-1] in self._stand_ins:
            return self._stand_ins[roles[::-1]], False
        key = (roles, repr([_shape(join) for join in sequence.joins])) if sequence.joins else roles
        if key not in self._stand_ins:
            first, second = projection.column(0), projection.column(1)
            if first is None or second is None:
                return None
            made = self._stand_ins[key] = m.ObjectProperty(self._out.vocabulary.namer.fresh("projection"))
            self._out.add(m.EquivalentClasses((some(made), first)))
            if len(roles) == 2:
                self._out.add(m.EquivalentClasses((some(m.ObjectInverseOf(made)), second)))
        return self._stand_ins[key], True


def _shape(join: orm.Join) -> object:
    uses = [[(id(role), variable) for role, variable in use.items()] for use in join.uses]
    return uses, join.columns, [(id(each), variable) for each, variable in join.types]
