import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote_plus

import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """An empty cache for each test."""
    monkeypatch.setenv("GEO_SCHEDULER_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        asked = unquote_plus(self.path + self.rfile.read(int(self.headers.get("Content-Length", 0))).decode())
        self.server.asked.append(asked)
        self.server.agents.add(self.headers["User-Agent"])
        reply = self.server.script.pop(0) if self.server.script else self.server.answer(asked)
        if reply == "silence":
            self.server.over.wait(10)
        elif reply == "trickle":
            self.send(200, "", {"Content-Length": 10_000})
            while not self.server.over.wait(0.02) and self.connection.fileno() >= 0:
                self.wfile.write(b" ")
        else:
            self.send(*reply)

    do_POST = do_GET

    def send(self, status, body, headers=()):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body.encode())} | dict(headers)).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    """A local server. It plays the replies in `script`, then whatever `answer` makes of each request."""
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.asked, server.agents, server.script, server.over = [], set(), [], threading.Event()
        server.handle_error = lambda *_: None  # a client that gives up is expected
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()
