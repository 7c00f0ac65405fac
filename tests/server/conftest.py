import socket
import threading

import pytest
import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware

from geo_scheduler.server import addresses, passwords, wifi
from geo_scheduler.server.access import Guard
from geo_scheduler.server.field import field_routes
from geo_scheduler.server.sign_in import SignIn
from tests.small_utility import published_workspace


@pytest.fixture(autouse=True)
def cheap_hashes(monkeypatch):
    monkeypatch.setattr(passwords, "COST", {"n": 16, "r": 1, "p": 1})


@pytest.fixture(autouse=True)
def wifi_on_loopback(monkeypatch):
    monkeypatch.setenv(addresses.VARIABLE, "127.0.0.1")
    yield
    wifi.close()


@pytest.fixture
def workspace(tmp_path):
    return published_workspace(tmp_path)


@pytest.fixture
def site(workspace):
    """Give the address of our own routes and guard, served from a thread, without Streamlit."""
    routes = [*SignIn(workspace).routes(), *field_routes(workspace)]
    app = Starlette(routes=routes, middleware=[Middleware(Guard, workspace)])
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()
