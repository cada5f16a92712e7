"""The server's ways to write are under the rules."""

PREFIX = "PREFIX : <http://example.org/>\n"
GRAPH = "http://example.org/staff"


def test_every_write_that_breaks_a_rule_is_refused(server):
    rule = PREFIX + "[authors] :- :author(P, A), not :Faculty(A)."
    assert server.send("POST", rule, {"Content-Type": "text/x-owlk-rules"}, default="").status < 300
    assert server.send("PUT", PREFIX + ":ann a :Faculty .", graph=GRAPH).status < 300
    assert server.update(PREFIX + "INSERT DATA { :paper :author :ann }").status < 300
    for answer in (
        server.update(PREFIX + "INSERT DATA { :paper :author :bob }"),
        server.send("POST", PREFIX + ":paper :author :bob .", default=""),
        server.send("PUT", PREFIX + ":bob a :Faculty .", graph=GRAPH),
        server.request("DELETE", "/store", graph=GRAPH),
    ):
        assert answer.status == 409
        assert "authors" in answer.text
    assert server.values(PREFIX + "SELECT ?a { ?p :author ?a GRAPH ?g { ?a a :Faculty } }") == [
        "http://example.org/ann"
    ]
