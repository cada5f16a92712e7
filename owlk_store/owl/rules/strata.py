"""Orders the helper predicates, and refuses a cycle through negation, grouping or arithmetic."""

from collections.abc import Mapping

from owlk_store.owl.rules.tree import Arithmetic, Assignment, Rule, variables_of

Uses = Mapping[str, list[str]]


def stratify(helpers: Mapping[str, list[Rule]]) -> tuple[tuple[tuple[str, ...], ...], frozenset[str]]:
    """The strongly connected components, each after those that it uses; and the recursive predicates."""
    uses = {
        name: [atom.predicate for rule in rules for atom in rule.atoms if isinstance(atom.predicate, str)]
        for name, rules in helpers.items()
    }
    strata = _components(uses)
    recursive: set[str] = set()
    for stratum in strata:
        members = set(stratum)
        for name, rule in ((each, rule) for each in stratum for rule in helpers[each]):
            for atom in (atom for atom in rule.atoms if atom.predicate in members):
                recursive.add(name)
                if atom.negated or rule.group is not None:
                    kind = "negation" if atom.negated else "grouping"
                    cycle = " -> ".join(_path(uses, str(atom.predicate), name))
                    raise atom.place.error(
                        f"a cycle through {kind}: {name} -> {'not ' * atom.negated}{cycle}. "
                        f"The rules are not stratified, so {name} has no one meaning."
                    )
                _require_finite(name, rule)
    return tuple(strata), frozenset(recursive)


def _require_finite(name: str, rule: Rule) -> None:
    computed = set()
    for part in rule.body:
        if isinstance(part, Assignment) and (
            isinstance(part.expression, Arithmetic) or part.expression in computed
        ):
            computed.add(part.variable)
    assert rule.head is not None
    for variable in variables_of(rule.head):
        if variable in computed:
            raise variable.place.error(
                f"the variable {variable.name} is unsafe: {name} is recursive and computes it, "
                "so there may be no end to its values"
            )


def _components(uses: Uses) -> list[tuple[str, ...]]:
    """Kosaraju's algorithm."""
    users: dict[str, list[str]] = {name: [] for name in uses}
    for name, used in uses.items():
        for each in used:
            users[each].append(name)
    seen: set[str] = set()
    finished = [name for start in reversed(list(uses)) for name in _finishing(users, start, seen)]
    seen = set()
    return [found for start in reversed(finished) if (found := tuple(_finishing(uses, start, seen)))]


def _finishing(edges: Uses, start: str, seen: set[str]) -> list[str]:
    """What is not yet seen and can be reached, in the order in which a depth-first search leaves it."""
    if start in seen:
        return []
    seen.add(start)
    order, stack = [], [(start, iter(edges[start]))]
    while stack:
        following = next((each for each in stack[-1][1] if each not in seen), None)
        if following is None:
            order.append(stack.pop()[0])
        else:
            seen.add(following)
            stack.append((following, iter(edges[following])))
    return order


def _path(uses: Uses, start: str, end: str) -> list[str]:
    came_from, waiting = {start: start}, [start]
    for name in waiting:
        for each in uses[name]:
            if each not in came_from:
                came_from[each] = name
                waiting.append(each)
    path = [end]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]
