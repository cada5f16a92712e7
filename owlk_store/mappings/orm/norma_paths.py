"""NORMA's join paths, as conjunctive queries."""

from typing import Final

from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.elements import flag
from owlk_store.mappings.orm.norma_index import Index

_BEYOND: Final = {
    "CalculatedValue": "a calculation",
    "CalculatedCondition": "a condition",
    "ValueRestriction": "a condition on values",
    "Constant": "a constant",
    "SubqueryParameterInputsFor": "a subquery",
}
_MOST_ALTERNATIVES: Final = 64


def read_joins(index: Index, sequence: Element, columns: list[Element]) -> list[orm.Join]:
    """One for each path that the sequence is projected from. `columns` are its references to roles."""
    path = sequence.find("JoinRule/JoinPath")
    if path is None:
        return []
    for each in path.walk():
        if each.name in _BEYOND:
            raise orm.Unmappable(f"its join path has {_BEYOND[each.name]}")
        if flag(each, "IsNegated") or flag(each, "SplitIsNegated"):
            raise orm.Unmappable("its join path has a negation")
        if each.get("Purpose") == "PostOuterJoin":
            raise orm.Unmappable("its join path has an outer join")
        if each.get("SplitCombinationOperator", "And") not in ("And", "Or"):
            raise orm.Unmappable("its join path splits with an exclusive `or`")
    joins = []
    leads = path.find_all("PathComponents/RolePath") + path.find_all("PathComponent/RolePath")
    for lead, skipped in ((each, rest) for each in leads for rest in _alternatives(each)):
        walk = _Walk(index, skipped)
        walk.follow(lead, None, None)
        projected = {
            each.get("ref"): origin
            for projection in path.find_all("JoinPathProjections/*")
            if projection.get("ref") == lead.get("id")
            for each in projection.children
            for origin in each.find_all("ProjectedFrom/*")
        }
        # Early versions put the projection inside the reference to the role.
        origins = [projected.get(each.get("id")) or each.find("ProjectedFrom/*") for each in columns]
        found = [walk.variables.get(each.get("ref")) for each in origins if each is not None]
        if len(found) < len(columns) or None in found:
            raise orm.Unmappable("its join path does not lead to each of its roles")
        joins.append(walk.join([each for each in found if each is not None], lead))
    return joins


def _alternatives(lead: Element) -> list[set[Element]]:
    """For each way to choose one branch of each `or`, the branches that are not chosen."""
    found: list[set[Element]] = [set()]
    for split in lead.walk():
        if split.get("SplitCombinationOperator") == "Or" and (branches := split.find_all("SubPaths/SubPath")):
            found = [skipped | (set(branches) - {chosen}) for skipped in found for chosen in branches]
            if len(found) > _MOST_ALTERNATIVES:
                raise orm.Unmappable(f"its join path has more than {_MOST_ALTERNATIVES} alternatives")
    return found


class _Walk:
    def __init__(self, index: Index, skipped: set[Element]) -> None:
        self._skipped = skipped
        self._index = index
        self._uses: list[dict[orm.Role, int]] = []
        self._types: list[tuple[orm.ObjectType, int]] = []
        self._count = 0
        #: By the id of each root and each step.
        self.variables: dict[str, int] = {}

    def _fresh(self) -> int:
        self._count += 1
        return self._count

    def follow(self, path: Element, at: int | None, use: dict[orm.Role, int] | None) -> None:
        for root in path.find_all("RootObjectType"):
            at = self.variables[root.get("id")] = self._fresh()
            self._types.append((self._index.target(root, "ref", self._index.types, "an object type"), at))
        for step in path.find_all("PathedRoles/PathedRole"):
            role = self._index.role(step)
            if step.get("Purpose") != "SameFactType":
                at = self._fresh() if at is None else at
                use = {role: at}
                self._uses.append(use)
            elif use is None or next(iter(use)).fact is not role.fact:
                raise orm.Unmappable("its join path leaves a fact type without a join")
            else:
                at = use.setdefault(
                    role, next(iter(use.values())) if role.fact.is_subtyping else self._fresh()
                )
            self.variables[step.get("id")] = at
        for branch in path.find_all("SubPaths/SubPath"):
            if branch not in self._skipped:
                self.follow(branch, at, use)

    def join(self, columns: list[int], lead: Element) -> orm.Join:
        same = {variable: variable for variable in range(self._count + 1)}
        for unifier in lead.find_all("ObjectUnifiers/ObjectUnifier"):
            steps = (each.get("ref") for each in unifier.children)
            group = {same[self.variables[step]] for step in steps if step in self.variables}
            same = {old: min(group) if new in group else new for old, new in same.items()}
        return orm.Join(
            [{role: same[variable] for role, variable in use.items()} for use in self._uses],
            [same[variable] for variable in columns],
            [(each, same[variable]) for each, variable in self._types],
        )
