"""A backup while serving."""

import io
import tarfile

import pytest

from owlk_store import Store
from owlk_store.monitor import Monitor
from owlk_store.store import archive


@pytest.mark.slow
def test_a_served_store_is_backed_up_with_the_token(serve, owlk, tmp_path):
    (tmp_path / "token").write_text("secret\n")
    (tmp_path / "scratch").mkdir()
    server = serve("--token", "secret", env={"TMPDIR": str(tmp_path / "scratch")})
    assert server.update("INSERT DATA { <x:a> <x:p> 1 }", {"Authorization": "Bearer secret"}).status == 200
    assert "owlk backup http://" in owlk("backup", server.store, "copy", status=2).stderr
    assert server.request("GET", "/backup").status == 401
    assert "token" in owlk("backup", server.url, "copy", status=2).stderr
    assert "404" in owlk("backup", server.url + "/query", "copy", status=2).stderr
    owlk("backup", server.url, "copy", "--token-file", "token")
    with Store(tmp_path / "copy", create=False) as copy:
        assert [quad.object.value for quad in copy.quads()] == ["1"]
    assert server.values("SELECT ?o { ?s ?p ?o }") == ["1"]
    assert list((tmp_path / "scratch").iterdir()) == []


def test_a_download_that_is_no_whole_store_leaves_nothing(tmp_path, monkeypatch):
    Store().backup(tmp_path / "sound")
    whole, other = io.BytesIO(), io.BytesIO()
    archive.pack(str(tmp_path / "sound"), whole)
    with tarfile.open(fileobj=other, mode="w") as tar:
        tar.addfile(tarfile.TarInfo("../notes.txt"))
    second_file = tarfile.open(fileobj=io.BytesIO(whole.getvalue())).getmembers()[1].offset  # noqa: SIM115
    for body in (b"<html>", other.getvalue(), whole.getvalue()[:second_file], whole.getvalue()[:20_000]):
        monkeypatch.setattr(archive, "urlopen", lambda *_, body=body, **__: io.BytesIO(body))
        with pytest.raises(ValueError, match=r"no whole backup|not a sound store"):
            archive.download("http://localhost/", str(tmp_path / "copy"), None, Monitor())
        assert [path.name for path in tmp_path.iterdir()] == ["sound"]
