"""Checking LUBM's constraints: by owlk from the rules, and by pyoxigraph from a query written for each."""

from collections import Counter

from . import rounds_of

UB = "PREFIX ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#>\n"
#: A row for each violation, over data that has its inferences with it.
QUERIES = {
    "ic1-kind-of-publication": """SELECT ?p { ?p a ub:Publication MINUS {
        { ?p a ub:Book } UNION { ?p a ub:JournalArticle }
        UNION { ?p a ub:ConferencePaper } UNION { ?p a ub:TechnicalReport } } }""",
    "ic2-authors-are-faculty": """SELECT ?p ?a {
        ?p a ub:Publication ; ub:publicationAuthor ?a MINUS { ?a a ub:Faculty } }""",
    "ic3-no-own-graduates": """SELECT ?f ?d ?u { ?f a ub:Faculty ; ub:worksFor ?d ; ub:doctoralDegreeFrom ?u .
        ?d a ub:Department ; ub:subOrganizationOf ?u }""",
    "ic4-graduate-courses-only": """SELECT ?f ?c {
        ?f a ub:FullProfessor ; ub:teacherOf ?c MINUS { ?c a ub:GraduateCourse } }""",
    "ic5-three-courses": """SELECT ?f (COUNT(?c) AS ?n) {
        ?f a ub:AssistantProfessor ; ub:teacherOf ?c } GROUP BY ?f HAVING (COUNT(?c) < 3)""",
    "ic5-some-course": "SELECT ?f { ?f a ub:AssistantProfessor FILTER NOT EXISTS { ?f ub:teacherOf ?c } }",
}


def by_hand(store):
    return {name: [tuple(row) for row in store.query(UB + text)] for name, text in QUERIES.items()}


def fill(files, folder, reasoning, closure=None):
    from pyoxigraph import RdfFormat

    from owlk_store import Store

    store = Store(folder)
    store.settings.guard = "off"
    store.load(files)
    if reasoning:
        store.reason()
    if closure:
        store.query("CONSTRUCT WHERE { ?s ?p ?o }").serialize(closure, RdfFormat.N_TRIPLES)
    return store


def write_closure(files, closure):
    fill(files, None, True, closure).close()
    return [0], None


def owlk(files, folder, reasoning, rounds, patience):
    """Both tools open a store on disk afresh, and run once before the clock starts."""
    from owlk_store import Store

    store = fill(files, folder, reasoning)
    if folder:
        store.close()
        store = Store(folder)
    with store:
        store.check()
        samples, report = rounds_of(store.check, rounds, patience)
    return samples, Counter(violation.constraint for violation in report.violations)


def pyoxigraph(closure, folder, rounds, patience):
    from pyoxigraph import Store

    store = Store(folder)
    store.load(path=closure, lenient=True)
    if folder:
        store.flush()
        del store
        store = Store(folder)
    by_hand(store)
    samples, rows = rounds_of(lambda: by_hand(store), rounds, patience)
    return samples, {name: len(found) for name, found in rows.items()}
