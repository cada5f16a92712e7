"""Every format, saved in every way, gives through every door what the clean file gives."""

import warnings

import pytest
from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat, parse

from owlk_store import Store, formats
from owlk_store.formats import pouring
from owlk_store.formats.syntaxes import SYNTAXES
from tests.files.saved import BASE, FORMATS, NOTE, TURTLE, WRITTEN, of_text, text_of, variants

ALL = "CONSTRUCT WHERE { ?s ?p ?o }"


def canonical(statements):
    if isinstance(statements, str):
        statements = parse(statements, RdfFormat.TRIG)
    with Store() as store:  # which gives each literal one spelling
        store.settings.guard = "off"
        store.add(list(statements))
        dataset = Dataset(store.quads())
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return {str(quad.triple) for quad in dataset}


def by_python(files, folder, request):
    for file in files:
        with Store() as store:
            store.load(file.write(folder), base=BASE, encoding=file.encoding)
            yield list(store.quads())


def by_bytes(files, folder, request):
    for file in files:
        yield formats.read(data=file.content, base=BASE, encoding=file.encoding).quads


def by_pouring(files, folder, request):
    request.getfixturevalue("monkeypatch").setattr(pouring, "LEAST_BYTES", 0)
    return by_python(files, folder, request)


def by_import(files, folder, request):
    top = folder / "top.ttl"
    top.write_text(f"<urn:x:top> <http://www.w3.org/2002/07/owl#imports> <{BASE}> .")
    for file in files:
        yield formats.read(top, imports={BASE: file.write(folder)}, encoding=file.encoding).quads[1:]


def by_plugin(files, folder, request):
    rdflib = pytest.importorskip("rdflib")
    from owlk_store.plugin import OWLKStore

    for file in files:
        graph = rdflib.Graph(store=OWLKStore())
        graph.store.load(file.write(folder), base=BASE, encoding=file.encoding)
        graph.commit()
        yield graph.serialize(format="nt")


def succeeded(results):
    for status, output, errors in results:
        assert (status, errors) == (0, "")
        yield output


def by_command(files, folder, request):
    listed = [["query", file.write(folder), ALL, "--base", BASE, *file.flags] for file in files]
    return succeeded(request.getfixturevalue("commands")(listed))


def by_pipe(files, folder, request):
    listed = [["convert", "-", "-", "--base", BASE, *file.flags, file.content] for file in files]
    return succeeded(request.getfixturevalue("commands")(listed))


def uploaded(files, request, wrap):
    server = request.getfixturevalue("module_server")
    for file in files:
        answer = server.request("PUT", "/store", *wrap(file), graph=BASE)
        assert answer.status in (201, 204), answer.text
        yield server.request("GET", "/store", None, {"Accept": "text/turtle"}, graph=BASE).text
        server.request("DELETE", "/store", graph=BASE)


def by_body(files, folder, request):
    def wrap(file):
        charset = f"; charset={file.encoding}" if file.encoding else ""
        return file.content, {"Content-Type": "application/octet-stream" + charset}

    return uploaded(files, request, wrap)


def by_form(files, folder, request):
    def wrap(file):
        head = f'--CUT\r\nContent-Disposition: form-data; name="file"; filename="{file.name}"\r\n'
        head += f"Content-Type: text/plain; charset={file.encoding}\r\n" if file.encoding else ""
        body = f"{head}\r\n".encode() + file.content + b"\r\n--CUT--\r\n"
        return body, {"Content-Type": "multipart/form-data; boundary=CUT"}

    return uploaded(files, request, wrap)


def on_page(server, route, file):
    given = {"name": file.name, "size": len(file.content), "base": BASE, "encoding": file.encoding or ""}
    answer = server.request("POST", f"/api/{route}", file.content, **given)
    assert (answer.status, answer.json().get("warnings")) == (200, []), answer.text
    return answer.json()


def by_page_upload(files, folder, request):
    server = request.getfixturevalue("module_server")
    for file in files:
        server.update("DROP ALL")
        on_page(server, "upload", file)
        yield server.query(ALL, {"Accept": "text/turtle"}).text
    server.update("DROP ALL")


def by_page_converter(files, folder, request):
    server = request.getfixturevalue("module_server")
    return (on_page(server, "convert", file)["text"] for file in files)


QUICK = [by_python]
SLOW = [
    by_pouring,
    by_bytes,
    by_import,
    by_plugin,
    by_command,
    by_pipe,
    by_body,
    by_form,
    by_page_upload,
    by_page_converter,
]


def test_no_format_is_missing():
    assert {syntax.names[0] for syntax in SYNTAXES if syntax.names} - {"orm"} <= set(FORMATS)


@pytest.mark.parametrize("door", [*QUICK, *(pytest.param(door, marks=pytest.mark.slow) for door in SLOW)])
def test_every_variant_gives_what_the_clean_file_does(door, tmp_path, request):
    cases = [
        (format, file._replace(variant=f"{format}/{file.variant}"))
        for format in FORMATS
        if (door, format) != (by_import, "sqlite")  # a database is no ontology to import
        for file in variants(format)
    ]
    clean = {
        each: canonical(formats.read(data=variants(each)[0].content, base=BASE).quads) for each in FORMATS
    }
    for format, statements in clean.items():
        assert any("Bête" in line for line in statements), format
        if format in WRITTEN:
            assert any(NOTE.replace("\n", "\\n") in line for line in statements), format
    with warnings.catch_warnings():
        warnings.filterwarnings("error", module="tests")
        found = door([file for _, file in cases], tmp_path, request)
        for (format, file), statements in zip(cases, found, strict=True):
            assert canonical(statements) == clean[format], file.variant


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITTEN)
def test_an_import_is_found_by_what_it_declares_however_it_is_saved(format, tmp_path):
    for file in variants(format):
        if file.variant != "no-extension":
            top = (
                file._replace(name=file.name.lower().replace("zoo", "other")).write(tmp_path).parent
                / "top.nt"
            )
            top.write_text("<urn:x:top> <http://www.w3.org/2002/07/owl#imports> <http://example.org/zoo> .")
            document = formats.read(top, encoding=file.encoding)
            assert (document.warnings, len(document.quads) > 5) == ([], True), file.variant


@pytest.mark.slow
def test_conclusions(commands, tmp_path):
    (tmp_path / "premise.ttl").write_text(TURTLE, encoding="utf-8")
    listed, expected = [], []
    for format in WRITTEN:
        for file in variants(format):
            path = file._replace(variant=f"{format}/{file.variant}").write(tmp_path)
            listed.append(["entails", "premise.ttl", "--conclusion", path, *file.flags])
            expected.append(0)
        for text, status in ((text_of(format), 0), (text_of(format).replace("Bête", "Bâte"), 1)):
            listed.append(["entails", "premise.ttl", "--conclusion", "-", text.encode("utf-16")])
            expected.append(status)
    assert [status for status, _, _ in commands(listed)] == expected


PATTERN = f'<http://example.org/zoo#Bête> rdfs:comment """{NOTE}"""'
QUERY, UPDATE = f"# Où ?\nASK {{\n{PATTERN} }}\n", f"# Là\nDELETE DATA {{\n{PATTERN} }}\n"


def test_queries_and_updates_on_the_command_line(commands, tmp_path):
    (tmp_path / "zoo.ttl").write_text(TURTLE, encoding="utf-8")
    files = of_text(QUERY, "rq")
    listed = [["query", "zoo.ttl", file.write(tmp_path), *file.flags] for file in files]
    listed += [["query", "zoo.ttl", "-", *file.flags, file.content] for file in files]
    listed.append(["query", "zoo.ttl", "\ufeff" + QUERY.replace("\n", "\r\n")])
    assert set(succeeded(commands(listed))) == {"true\n"}


@pytest.mark.slow
def test_updates_on_the_command_line(commands, tmp_path):
    listed = []
    for file in of_text(UPDATE, "ru"):
        for way in (["--file", file.write(tmp_path)], ["-", file.content]):
            listed += [["load", "db", "-", TURTLE.encode()], ["update", "db", *file.flags, *way]]
    assert all("1 triple retracted" in output + errors for _, output, errors in commands(listed)[1::2])


@pytest.mark.slow
def test_queries_and_updates_over_http(emptied):
    def post(kind, file):
        charset = f"; charset={file.encoding}" if file.encoding else ""
        headers = {"Content-Type": f"application/sparql-{kind}{charset}", "Accept": "application/json"}
        return emptied.request("POST", f"/{kind}", file.content, headers).json()

    for query, update in zip(of_text(QUERY, "rq"), of_text(UPDATE, "ru"), strict=True):
        emptied.send("PUT", TURTLE, default="")
        assert post("query", query)["boolean"], query.variant
        assert emptied.query("\ufeff" + QUERY.replace("\n", "\r\n")).json()["boolean"]
        assert post("update", update)["retracted"] == 1, update.variant
    emptied.update('INSERT DATA { <a:s> <a:p> """meant\r\nas data""" }')
    assert emptied.values("SELECT ?o { <a:s> ?p ?o }") == ["meant\r\nas data"]
