"""Who is let in. All but the last two tests use the test client, which opens no socket."""

import socket
import subprocess
from urllib.request import ProxyHandler, build_opener

import pytest
from fastapi.testclient import TestClient
from typer.testing import CliRunner

from tests.support import COMMAND, SAMPLES
from tuoguan.app.cli import app
from tuoguan.app.web.server import workbench
from tuoguan.extract.readers import limits
from tuoguan.schema import TuoguanError

TOKEN = "a long; made-up token"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example:8620"},
        {"Host": "[broken"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:9999"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"},
        {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "iframe"},
    ],
)
def test_another_site_can_neither_read_nor_change(client, library, ids, headers):
    assert client.get(f"/documents/{ids[0]}", headers=headers).status_code == 403
    assert client.post(f"/documents/{ids[0]}/remove", headers=headers).status_code == 403
    assert library.count() == 4


def test_another_site_may_link_but_not_post(client, ids):
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert client.get("/", headers=link).status_code == 200
    assert client.post(f"/documents/{ids[0]}/remove", headers=link).status_code == 403


@pytest.mark.parametrize("host", ["127.0.0.1:8620", "localhost:8620", "[::1]:8620"])
def test_its_own_names_are_let_in_under_a_strict_policy(client, host):
    response = client.get("/", headers={"Host": host, "Origin": f"http://{host}"})
    policy = response.headers["content-security-policy"]
    assert response.status_code == 200
    assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy and "http" not in policy


@pytest.mark.parametrize(("host", "token"), [("0.0.0.0", None), ("", None), ("office.example", ""), ("::", "short")])
def test_beyond_loopback_it_needs_a_good_token(library, host, token):
    with pytest.raises(TuoguanError, match="token"):
        workbench(library, host=host, token=token)


def test_the_token_is_given_once_and_leaves_the_address(library):
    client = TestClient(workbench(library, host="office.example", token=TOKEN), base_url="http://office.example")
    for params in ({}, {"token": "wrong"}, {"token": "错"}):
        assert client.get("/", params=params).status_code == 401
    response = client.get("/", params={"token": TOKEN, "q": "托管"})
    assert (response.status_code, dict(response.url.params)) == (200, {"q": "托管"})
    assert "HttpOnly" in response.history[0].headers["set-cookie"]
    assert client.get("/export.csv").status_code == 200
    assert client.get("/", params={"token": TOKEN}, headers={"Host": "other.example"}).status_code == 403


def test_a_request_over_the_limit_is_refused(client, library, ids, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", limits.MEGABYTE)
    assert client.post("/uploads", files={"files": ("big.txt", b"x" * 3 * limits.MEGABYTE)}).status_code == 413
    assert client.post("/uploads", content=iter([b"no length"])).status_code == 411
    note = {"row": "r", "revision": 0, "text": "x" * 2 * limits.MEGABYTE}
    assert client.post("/compare/notes", params={"d": ids[:2]}, data=note).status_code == 413
    assert (client.app.state.uploads.batches, library.notes(ids[:2])) == ([], {})


def test_an_address_names_no_file_of_the_machine(client, ids):
    assert client.get("/compare", params={"d": [ids[0], str(SAMPLES[1])]}).status_code == 400
    assert client.get("/survey", params={"mark": str(SAMPLES[1])}).status_code == 400
    assert client.get("/static/..%5Cserver.py").status_code == 404


def test_a_port_in_use_is_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(TuoguanError, match="choose another --port"):
        CliRunner().invoke(
            app, ["serve", "--no-browser", "--port", str(taken.getsockname()[1])], catch_exceptions=False
        )


def test_the_command_serves_on_loopback(library):
    command = [COMMAND, "serve", "--no-browser", "--port", "0", "--lang", "en", "--library", str(library.folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = server.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            with build_opener(ProxyHandler({})).open(address, timeout=60) as response:
                assert "Documents: 4" in response.read().decode()
        finally:
            server.terminate()
