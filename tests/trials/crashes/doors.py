"""Carrying out a step through each door. Each function returns whether the step was accepted."""

import http.client
from urllib.parse import quote

from tests.trials.crashes.workload import EX, RULES

QUERY = f"SELECT (COUNT(*) AS ?n) {{ ?nation a <{EX}Nation> }}"


def run(steps, board, door):
    for number, step in enumerate(steps, 1):
        board.begun = number
        accepted = door(step)
        assert accepted == (step.kind != "refused"), f"step {number}, {step.kind}: accepted is {accepted}"
        board.acknowledged = number


def lines(triples):
    return "".join(f"{triple} .\n" for triple in triples)


def _operations(step):
    """The additions come first and in two parts, so that the key is broken on the way."""
    parts = ("INSERT", step.added[::2]), ("INSERT", step.added[1::2]), ("DELETE", step.removed)
    return [f"{verb} DATA {{ {lines(triples)} }}" for verb, triples in parts]


def _files(step, scratch):
    files = {scratch / "data.nt": lines(step.added), **({scratch / "a.rules": RULES} if step.detail else {})}
    for path, text in files.items():
        path.write_text(text)
    return list(map(str, files))


def python(store, scratch, step):
    from owlk_store import ConstraintViolation

    try:
        if step.kind == "setting":
            store.settings.set(*step.detail)
        elif step.kind == "reason":
            store.reason()
        elif step.kind == "query":
            list(store.query(QUERY))
        elif "load" in step.kind:
            store.load(_files(step, scratch))
        elif step.kind == "transaction":
            with store.transaction():
                for operation in _operations(step):
                    store.update(operation)
                    list(store.query(QUERY, asserted=True))
        else:
            store.update(";".join(_operations(step)))
    except ConstraintViolation:
        return False
    return True


def rdflib(graph, scratch, step):
    from owlk_store import ConstraintViolation

    if step.kind in ("setting", "reason", "query") or step.detail:
        return python(graph.store.owlk, scratch, step)
    try:
        with graph.store.transaction():
            graph.parse(data=lines(step.added), format="nt")
            graph.update(_operations(step)[-1])
    except ConstraintViolation:
        return False
    return True


def command(folder, scratch, step):
    from owlk_store.cli import main

    if step.kind == "setting":
        name, *arguments = "config", *step.detail
    elif "load" in step.kind:
        name, *arguments = "load", *_files(step, scratch)
    else:
        name, *arguments = {"reason": ["reason"], "query": ["query", QUERY]}.get(
            step.kind, ["update", ";".join(_operations(step))]
        )
    status = main([name, str(folder), *arguments])
    assert status in (0, 1), status
    return status == 0


def server(port, step):
    if step.kind == "query":
        request = "GET", "/query?query=" + quote(QUERY)
    elif "load" in step.kind:
        request = "POST", "/store?default", lines(step.added), {"Content-Type": "application/n-triples"}
    else:
        request = (
            "POST",
            "/update",
            ";".join(_operations(step)),
            {"Content-Type": "application/sparql-update"},
        )
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=300)
    try:
        connection.request(*request)
        status = connection.getresponse().status
    finally:
        connection.close()
    assert status in (200, 201, 204, 409), status
    return status != 409
