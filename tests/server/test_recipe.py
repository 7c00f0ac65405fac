"""The recipe for serving from anywhere, as it is written, through a real Caddy.

Caddy stays on loopback and signs the certificate itself, so no public authority is asked for one.
"""

import json
import re
import shlex
import shutil
import socket
import ssl
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from websockets.sync.client import connect

from geo_scheduler.actions import field_notes
from geo_scheduler.server import RECIPE
from geo_scheduler.server.passwords import set_password
from tests.briefed import picture
from tests.serving import OFFICE, PASSWORD, Server, ask, eventually, free_port, program, self_signed

ONLY_HERE = """{{
    admin off
    local_certs
    skip_install_trust
    default_bind 127.0.0.1
    auto_https disable_redirects
    http_port {http}
    https_port {https}
    storage file_system {folder}
}}
"""
SCRIPT = Path(sys.executable).with_name("geo-scheduler")


def block(kind):
    (text,) = re.findall(rf"```{kind}\n(.*?) *```", RECIPE.read_text("utf-8"), re.DOTALL)
    return re.sub(r"(?m)^   ", "", text)


@contextmanager
def caddy(folder, behind):
    """Run the recipe's Caddyfile in front of a port. Yield the address, and a context that trusts its authority."""
    port = free_port()
    site = block("caddyfile").replace("crews.example.org", OFFICE).replace(":8501", f":{behind}")
    (folder / "Caddyfile").write_text(ONLY_HERE.format(http=free_port(), https=port, folder=folder / "caddy") + site)
    command = [program("caddy"), "run", "--config", folder / "Caddyfile"]
    home = dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    with (folder / "caddy.log").open("wb") as log, subprocess.Popen(command, env=home, stderr=log) as process:
        try:
            assert eventually(lambda: list(folder.glob(f"caddy/certificates/local/{OFFICE}/*.json")))
            yield (
                f"https://{OFFICE}:{port}",
                ssl.create_default_context(cafile=folder / "caddy/pki/authorities/local/root.crt"),
            )
        finally:
            process.terminate()


@pytest.fixture
def office_is_here(monkeypatch):
    resolve = socket.getaddrinfo
    monkeypatch.setattr(socket, "getaddrinfo", lambda host, *rest: resolve(host.replace(OFFICE, "127.0.0.1"), *rest))


def test_the_recipe_serves_the_dashboard_and_the_tablets_through_caddy(workspace, tmp_path, office_is_here):
    server = Server(workspace.path)
    (start,) = re.findall(r"ExecStart=(.*)", block("ini"))
    own = {"/opt/geo-scheduler/bin/geo-scheduler": SCRIPT, "/var/lib/geo-scheduler/project.sqlite": workspace.path}
    server.command = [str((own | {"8501": server.port}).get(word, word)) for word in shlex.split(start)]
    with server, caddy(tmp_path, server.port) as (url, trusting):

        def through(path, body=None, **headers):
            return ask(url + path, body, trusting=trusting, **headers)

        def status_once_ready():
            with suppress(OSError):
                return through("/").status

        link = f"/field/{workspace.link('Alfa')}/"
        assert eventually(status_once_ready) == through(link).status == 403  # until there is a password
        set_password(workspace, PASSWORD)
        assert through("/").status == through("/sheets").status == 401

        cookie = through("/sign-in", {"password": PASSWORD}, origin=url).headers["set-cookie"]
        assert "Secure" in cookie
        signed_in = {"cookie": cookie.partition(";")[0]}
        assert through("/teams", **signed_in).status == 200
        options = {"ssl": trusting, "origin": url, "additional_headers": signed_in, "proxy": None}
        with connect(f"wss{url[5:]}/_stcore/stream", subprotocols=["streamlit"], **options) as stream:
            assert stream.ping().wait(30)

        assert json.loads(through(f"{link}days.json").text)["team"] == "Alfa"
        server.stop()
        assert through(f"{link}days.json").status == 502
        server.start()
        photo = f"{link}photos?id=photo-001&publication=1&date=2041-02-05&work=Pole+17&phase=1"
        assert through(photo, picture(600, 600), origin=url).status == 200
        assert [len(note.photos) for note in field_notes.notes_on(workspace, "Pole 17")] == [1]


def test_systemd_accepts_the_service_and_starts_it_with_the_computer(tmp_path):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd is not installed")
    unit = tmp_path / "geo-scheduler.service"
    unit.write_text(block("ini").replace("/opt/geo-scheduler/bin/geo-scheduler", str(SCRIPT)))
    checked = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert checked.returncode == 0 and unit.name not in checked.stderr
    assert {"Restart=always", "WantedBy=multi-user.target"} <= set(unit.read_text().splitlines())


def test_the_manuals_trial_certificate_is_for_a_server_as_ios_requires(tmp_path):
    read = ["openssl", "x509", "-noout", "-ext", "extendedKeyUsage", "-in", self_signed(tmp_path)["certificate"]]
    assert "TLS Web Server Authentication" in subprocess.check_output(read, text=True)
