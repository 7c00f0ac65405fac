import socket
import ssl
import sys
import time
import unicodedata
from contextlib import closing

import pytest
from starlette.requests import HTTPConnection
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from geo_scheduler.model import InputError
from geo_scheduler.server import passwords, serve, sign_in
from geo_scheduler.server.access import Verdict, judge
from geo_scheduler.server.passwords import is_password, set_password
from tests.serving import OFFICE, PASSWORD, Server, ask, self_signed

STREAMLIT = [
    ("GET", "/"),
    ("GET", "/teams"),
    ("GET", "/media/any.png"),
    ("GET", "/_stcore/host-config"),
    ("GET", "/_stcore/metrics"),
    ("PUT", "/_stcore/upload_file/session/file"),
]


def cookie_of(response):
    return response.headers["set-cookie"].partition(";")[0]


def signed_in(site, **options):
    return cookie_of(ask(f"{site}/sign-in", {"password": PASSWORD}, **options))


def stream(server, **options):
    return connect(f"ws{server.url[4:]}/_stcore/stream", subprotocols=["streamlit"], proxy=None, **options)


@pytest.mark.parametrize(
    ("client", "headers", "verdict"),
    [
        ("127.0.0.1", {"host": "localhost:8501"}, Verdict.ALLOWED),
        ("::1", {"host": "[::1]:8501", "origin": "http://[::1]:8501"}, Verdict.ALLOWED),
        ("::ffff:127.0.0.1", {"host": "127.0.0.1"}, Verdict.ALLOWED),
        ("192.0.2.7", {"host": "localhost:8501"}, Verdict.NOT_SHARED),
        ("127.0.0.1", {"host": "localhost.example:8501"}, Verdict.NOT_SHARED),
        ("127.0.0.1", {}, Verdict.NOT_SHARED),
        ("127.0.0.1", {"host": "127.0.0.1", "x-forwarded-for": "127.0.0.1"}, Verdict.NOT_SHARED),
        ("127.0.0.1", {"host": "127.0.0.1", "forwarded": "for=192.0.2.7"}, Verdict.NOT_SHARED),
        ("127.0.0.1", {"host": "localhost:8501", "origin": "http://localhost:3000"}, Verdict.OTHER_SITE),
        ("127.0.0.1", {"host": "localhost:8501", "origin": "null"}, Verdict.OTHER_SITE),
    ],
)
def test_with_no_password_only_this_computer_is_served(workspace, client, headers, verdict):
    raw = [(name.encode(), value.encode()) for name, value in headers.items()]
    for kind, path in (("http", "/"), ("http", "/field/any/"), ("http", "/password"), ("websocket", "/_stcore/stream")):
        scope = {"type": kind, "path": path, "client": (client, 1), "headers": raw}
        assert judge(workspace, HTTPConnection(scope)) is verdict


def test_the_password_is_set_then_needed_and_teams_need_only_their_links(site, workspace):
    assert "differ" in ask(f"{site}/password", {"new": PASSWORD, "again": "other"}).text
    assert "too short" in ask(f"{site}/password", {"new": "short", "again": "short"}).text
    assert ask(f"{site}/sheets").status == 200
    cookie = cookie_of(ask(f"{site}/password", {"new": PASSWORD, "again": PASSWORD}))
    assert ask(f"{site}/sheets", accept="text/html").headers["location"] == "/sign-in"
    assert ask(f"{site}/password", {"new": "another password", "again": "another password"}).status == 401
    assert ask(f"{site}/sheets", cookie=cookie).status == 200
    assert ask(f"{site}/field/{workspace.link('Alfa')}/days.json", host=OFFICE).status == 200
    stored = workspace.path.read_bytes()
    assert PASSWORD.encode() not in stored and cookie.partition("=")[2].encode() not in stored
    assert is_password(workspace, unicodedata.normalize("NFD", PASSWORD))


def test_a_session_ends_with_signing_out_a_new_password_or_time(site, workspace, monkeypatch):
    set_password(workspace, PASSWORD)
    cookies = [signed_in(site) for _ in range(3)]

    def statuses():
        return [ask(f"{site}/sheets", cookie=cookie).status for cookie in cookies]

    ask(f"{site}/sign-out", {}, cookie=cookies[0])
    assert statuses() == [401, 200, 200]
    change = {"new": "another password", "again": "another password"}
    assert "not the password" in ask(f"{site}/password", change | {"password": "wrong"}, cookie=cookies[1]).text
    cookies[1] = cookie_of(ask(f"{site}/password", change | {"password": PASSWORD}, cookie=cookies[1]))
    assert statuses() == [401, 200, 401]
    later = time.time() + passwords.SESSION_SECONDS + 1
    monkeypatch.setattr(passwords.time, "time", lambda: later)
    assert statuses() == [401, 401, 401]


def test_wrong_passwords_make_that_address_wait(site, workspace, monkeypatch):
    set_password(workspace, PASSWORD)
    for _ in range(sign_in.TRIES):
        assert "Senha incorreta" in ask(f"{site}/sign-in", {"password": "wrong"}, accept_language="pt-BR").text
    assert "Too many wrong passwords" in ask(f"{site}/sign-in", {"password": PASSWORD}).text
    assert ask(f"{site}/sign-in", {"password": PASSWORD}, x_forwarded_for="192.0.2.7").status == 303
    monkeypatch.setattr(sign_in, "PAUSE_SECONDS", 0)
    assert ask(f"{site}/sign-in", {"password": PASSWORD}).status == 303


def test_behind_a_proxy_on_this_computer(site, workspace):
    proxy = {"host": OFFICE, "x_forwarded_for": "192.0.2.7", "x_forwarded_proto": "https"}
    assert "set the supervisor&#39;s password" in ask(f"{site}/sheets", **proxy).text
    set_password(workspace, PASSWORD)
    assert ask(f"{site}/sheets", **proxy).status == 401
    assert ask(f"{site}/sign-in", {"password": PASSWORD}, origin="https://other.example", **proxy).status == 403
    answer = ask(f"{site}/sign-in", {"password": PASSWORD}, origin=f"https://{OFFICE}", **proxy)
    assert {"HttpOnly", "SameSite=lax", "Secure"} <= set(answer.headers["set-cookie"].split("; "))
    assert ask(f"{site}/sheets", cookie=cookie_of(answer), **proxy).status == 200


def test_streamlit_run_listens_on_loopback_and_checks_every_way_in(workspace):
    server = Server(workspace.path)
    options = ["--server.port", str(server.port), "--server.headless", "true"]
    server.command = [sys.executable, "-m", "streamlit", "run", "app.py", str(workspace.path), *options]
    with server:
        assert ask(f"{server.url}/").status == ask(f"{server.url}/field/{workspace.link('Alfa')}/").status == 200
        assert f"URL: {server.url}" in server.log.read_text("utf-8")
        assert {ask(server.url + path, method=method, host=OFFICE).status for method, path in STREAMLIT} == {403}
        with stream(server) as socket_:
            set_password(workspace, PASSWORD)
            with pytest.raises(ConnectionClosed, match="1008"):
                socket_.recv(timeout=30)
        with pytest.raises(InvalidStatus, match="403"), stream(server):
            pass


def test_over_https_nothing_of_streamlit_opens_before_signing_in(workspace, tmp_path):
    set_password(workspace, PASSWORD)
    files = self_signed(tmp_path)
    trusting = ssl.create_default_context(cafile=files["certificate"])
    with Server(workspace.path, **files) as server:

        def statuses(**headers):
            return [
                ask(server.url + path, method=verb, trusting=trusting, **headers).status for verb, path in STREAMLIT
            ]

        assert set(statuses()) == {401}
        for path in (
            "/field/../_stcore/host-config",
            "/field/%2e%2e/teams",
            "/field/",
            "/field/assets/1/..%2Fpages.py",
        ):
            assert ask(server.url + path, trusting=trusting).status in (400, 404)
        with pytest.raises(InvalidStatus, match="403"), stream(server, ssl=trusting):
            pass
        cookie = {"cookie": signed_in(server.url, trusting=trusting)}
        assert 401 not in statuses(**cookie) and statuses(**cookie)[0] == 200
        with (
            pytest.raises(InvalidStatus, match="403"),
            stream(server, ssl=trusting, origin="https://other.example", additional_headers=cookie),
        ):
            pass
        with stream(server, ssl=trusting, origin=server.url, additional_headers=cookie) as socket_:
            assert socket_.ping().wait(30)
    assert "Traceback" not in server.log.read_text("utf-8")


def test_it_will_not_start_open_to_others_with_a_bad_certificate_or_on_a_busy_port(workspace):
    with pytest.raises(InputError, match="needs the supervisor's password"):
        serve(workspace.path, host="0.0.0.0")
    with pytest.raises(InputError, match="certificate and its key cannot be used"):
        serve(workspace.path, certificate=workspace.path.with_name("missing.pem"))
    with closing(socket.create_server(("127.0.0.1", 0))) as busy, pytest.raises(InputError, match="Cannot listen"):
        serve(workspace.path, port=busy.getsockname()[1])
