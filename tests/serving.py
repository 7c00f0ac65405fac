"""The real server in a process of its own, on a free port of this computer."""

import http.client
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest

from geo_scheduler.workspace import Workspace

ROOT = Path(__file__).parents[1]
OFFICE = "office.test"  # a name for this computer that the tests' browser takes for another
PASSWORD = "três tigres tristes"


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
        response.text = response.read().decode()
        return response
    finally:
        connection.close()


def self_signed(folder):
    """Make a certificate for this computer, and return `serve`'s options for it."""
    if not shutil.which("openssl"):
        pytest.skip("OpenSSL is not installed, so no certificate can be made")
    files = {"certificate": folder / "certificate.pem", "key": folder / "key.pem"}
    options = f"req -x509 -newkey rsa:2048 -nodes -subj /CN={OFFICE} -addext subjectAltName=DNS:{OFFICE},IP:127.0.0.1"
    command = ["openssl", *options.split(), "-out", files["certificate"], "-keyout", files["key"]]
    subprocess.run(command, check=True, capture_output=True)
    return files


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
            self.process = subprocess.Popen(self.command, cwd=ROOT, stdout=log, stderr=log)
        deadline = time.monotonic() + 120
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
            except OSError:
                time.sleep(0.05)
            else:
                return self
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
