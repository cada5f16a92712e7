"""The Graph Store Protocol."""

import pytest
from pyoxigraph import RdfFormat, parse

KEY = """@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
<urn:k> a owlk:ICAssertion ; owlk:onClass <urn:C> ; owlk:byProperty <urn:id> ."""


def objects(server, **target):
    answer = server.request("GET", "/store", **target)
    assert answer.status == 200
    return sorted(quad.object.value for quad in parse(answer.text, RdfFormat.TRIG))


def test_life_of_a_named_graph(emptied):
    def status(method):
        return emptied.request(method, "/store", graph="urn:g").status

    assert [status("GET"), status("HEAD"), status("DELETE")] == [404] * 3
    assert emptied.send("PUT", "<urn:s> <urn:p> 1 .", graph="urn:g").status == 201
    assert emptied.send("POST", "<urn:s> <urn:p> 2 .", graph="urn:g").status == 204
    assert objects(emptied, graph="urn:g") == ["1", "2"]
    assert objects(emptied, default="") == []
    assert emptied.send("PUT", "<urn:s> <urn:p> 3 .", graph="urn:g").status == 204
    assert objects(emptied, graph="urn:g") == ["3"]
    assert emptied.send("PUT", "", graph="urn:g").status == 204
    assert objects(emptied, graph="urn:g") == []
    assert [status("HEAD"), status("DELETE"), status("GET")] == [200, 204, 404]


def test_default_graph(emptied):
    assert emptied.send("PUT", "<urn:s> <urn:p> 1 .", default="").status == 204
    assert objects(emptied, default="") == ["1"]
    assert emptied.request("DELETE", "/store?default").status == 204
    assert objects(emptied, default="") == []


def test_put_is_one_judged_transaction(emptied):
    emptied.send("PUT", KEY + "<urn:a> a <urn:C> ; <urn:id> 1 .", default="")
    emptied.send("PUT", "<urn:b> a <urn:C> ; <urn:id> 2 .", graph="urn:g")
    assert emptied.send("PUT", "<urn:c> a <urn:C> ; <urn:id> 2 .", graph="urn:g").status == 204
    assert emptied.send("PUT", "<urn:d> a <urn:C> ; <urn:id> 1 .", graph="urn:g").status == 409
    assert emptied.send("PUT", "<urn:d> a <urn:C> ; <urn:id> 1 .", graph="urn:new").status == 409
    broken = emptied.send(
        "PUT", "<urn:s> <urn:p> 1 .\n<urn:s> .", {"Accept": "application/json"}, graph="urn:g"
    )
    assert (broken.status, broken.json()["line"], broken.json()["column"]) == (400, 2, 9)
    assert objects(emptied, graph="urn:g") == ["2", "urn:C"]
    assert emptied.request("GET", "/store", graph="urn:new").status == 404


def test_the_store_as_a_whole(emptied):
    made = emptied.send("POST", "<urn:s> <urn:p> 1 .")
    assert made.status == 201
    assert "<urn:s>" in emptied.request("GET", made.headers["Location"].removeprefix(emptied.url)).text
    dataset = "<urn:s> <urn:p> 2 . <urn:g> { <urn:s> <urn:p> 3 }"
    assert emptied.send("POST", dataset, {"Content-Type": "application/trig"}, default="").status == 400
    assert emptied.send("POST", dataset, {"Content-Type": "application/trig"}).status == 204
    assert objects(emptied, graph="urn:g") == ["3"]
    assert objects(emptied) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("method", "target", "headers", "status"),
    [
        ("PUT", "", {}, 400),
        ("DELETE", "", {}, 400),
        ("PUT", "?default&graph=urn:g", {}, 400),
        ("PUT", "?graph=relative", {}, 400),
        ("PUT", "?graph=urn:owlk:inferred", {}, 400),
        ("DELETE", "?graph=urn:owlk:settings", {}, 400),
        ("GET", "?graph=urn:owlk:settings", {}, 404),
        ("GET", "?default", {"Accept": "image/png"}, 406),
        ("PUT", "?default", {"Content-Type": "image/png"}, 415),
        ("PUT", "?default", {"Content-Encoding": "br"}, 415),
        ("PUT", "?default", {"Content-Type": "multipart/form-data; boundary=x"}, 400),
    ],
)
def test_bad_requests(emptied, method, target, headers, status):
    emptied.send("PUT", "<urn:s> <urn:p> 1 .", default="")
    assert emptied.request(method, "/store" + target, "", headers).status == status
    assert objects(emptied) == ["1"]


def test_a_long_graph_streams(emptied):
    emptied.send("PUT", "".join(f"<urn:s{n}> <urn:p> {n} ." for n in range(9000)), default="")
    assert len(objects(emptied, default="")) == 9000
    for method in ("GET", "HEAD"):
        answer = emptied.request(method, "/store?default")
        assert (answer.status, answer.headers["Content-Length"]) == (200, None)
