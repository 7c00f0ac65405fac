"""The real server in a process of its own, on a free port of this computer."""

import socket
import subprocess
import sys
import time
from pathlib import Path

from geo_scheduler.workspace import Workspace

ROOT = Path(__file__).parents[1]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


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
