"""The real server in a process of its own, on a free port of this computer."""

import http.client
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest

from geo_scheduler.server import addresses, wifi
from geo_scheduler.workspace import Workspace

ROOT = Path(__file__).parents[1]
OFFICE = "office.test"  # a name for this computer that the tests' browser takes for another
PASSWORD = "três tigres tristes"
ON_LOOPBACK = {addresses.VARIABLE: "127.0.0.1"}  # so that the Wi-Fi switch opens nothing to other computers


def program(name):
    """Return the path of a program that a test needs. Without it the test is skipped or, in CI, fails."""
    missing = pytest.fail if os.environ.get("CI") else pytest.skip
    return shutil.which(name) or missing(f"{name} is not installed")


def is_listening(port):
    try:
        socket.create_connection(("127.0.0.1", port), timeout=1).close()
    except OSError:
        return False
    return True


def eventually(look):
    """Return the first thing that a function finds within half a minute, or its last answer."""
    deadline = time.monotonic() + 30
    while not (found := look()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return found


def wifi_port(home):
    """Give the Wi-Fi switch a free port, so that tests which run at once do not meet on its usual one."""
    port = free_port()
    home.remember(wifi.SWITCH, {"is_on": False, "ip": "127.0.0.1", "port": port})
    return port


def switch_on(home):
    """Open the Wi-Fi listener in this process, on loopback, and return its address."""
    wifi_port(home)
    wifi.switch_on(home)
    return wifi.switch_of(home).url


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def ask(url, body=None, *, method=None, trusting=None, **headers):
    """Make one request, following no redirect. The answer's `text` is its body; `_` in a header's name is `-`."""
    parts = urlsplit(url)
    secure = {"context": trusting} if parts.scheme == "https" else {}
    connection = (http.client.HTTPSConnection if secure else http.client.HTTPConnection)(parts.netloc, **secure)
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    body = urlencode(body) if isinstance(body, dict) else body
    try:
        connection.request(method or ("GET" if body is None else "POST"), f"{parts.path}?{parts.query}", body, headers)
        response = connection.getresponse()
        response.body = response.read()
        response.text = response.body.decode(errors="replace")
        return response
    finally:
        connection.close()


def self_signed(folder):
    """Make a certificate for this computer with the manual's own command, and return `serve`'s options for it."""
    (command,) = re.findall(r"openssl (req [^`]*)", (ROOT / "docs" / "serving.md").read_text("utf-8"))
    command = command.replace("DNS:", "IP:127.0.0.1,DNS:").replace("crews.example.org", OFFICE).replace("\\", "")
    subprocess.run([program("openssl"), *command.split()], cwd=folder, check=True, capture_output=True)
    return {"certificate": folder / "certificate.pem", "key": folder / "key.pem"}


class Server:
    """`options` are those of `serve`. It can be stopped and started again at the same address, or used in `with`."""

    def __init__(self, path, **options):
        self.workspace, self.port = Workspace(path), free_port()
        self.url = f"{'https' if 'certificate' in options else 'http'}://127.0.0.1:{self.port}"
        self.log = self.workspace.path.with_suffix(".sqlite-log")
        call = f"serve(Path({str(path)!r}), port={self.port}, **{options!r})"
        self.command = [sys.executable, "-c", f"from pathlib import *; from geo_scheduler.server import serve; {call}"]
        self.process = None

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=ROOT, env=os.environ | ON_LOOPBACK, stdout=log, stderr=log
            )
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            if is_listening(self.port):
                return self
            time.sleep(0.05)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text('utf-8')}")

    def stop(self):
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(10)
            except subprocess.TimeoutExpired:
                self.process.kill()
                self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
