"""Putting the app together, and running it."""

import os
import socket
import ssl
import threading
import webbrowser
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st
import uvicorn
from starlette.middleware import Middleware
from streamlit import config

from geo_scheduler.model import Text, refusal
from geo_scheduler.workspace import VARIABLE, Workspace

from .access import Guard, is_loopback
from .field import field_routes
from .passwords import has_password
from .sign_in import SignIn
from .wifi import following_the_switch

DASHBOARD = Path(__file__).parents[1] / "dashboard" / "script" / "main.py"
RECIPE = Path(__file__).with_name("from-anywhere.md")  # in the package, so that the dashboard can hand it out
USUAL_PORTS = range(8501, 8521)
OPTIONS = {  # Streamlit's. They are set here because an installed package has no .streamlit folder.
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # with a large case in memory it costs more than the page itself
    "server.fileWatcherType": "none",
    "server.headless": True,
    "theme.base": "light",
    "theme.baseFontSize": 15,
    "theme.baseRadius": "0.45rem",
    "theme.borderColor": "#dfe3e8",
    "theme.headingFontSizes": ["1.7rem", "1.35rem", "1.15rem", "1rem"],
    "theme.linkColor": "#1f5673",
    "theme.metricValueFontSize": "1.6rem",
    "theme.primaryColor": "#1f5673",
    "theme.secondaryBackgroundColor": "#f3f5f7",
    "theme.showSidebarBorder": True,
    "theme.showWidgetBorder": True,
    "theme.textColor": "#1f2933",
}


def app_parts(path: Path) -> dict[str, Any]:
    """Make this process serve a workspace, and return what `st.App` takes besides `DASHBOARD`."""
    workspace = Workspace(path)
    os.environ[VARIABLE] = str(workspace.path)
    for option, value in OPTIONS.items():
        if not config.is_manually_set(option):
            config.set_option(option, value)
    routes = [*SignIn(workspace).routes(), *field_routes(workspace)]
    return {
        "routes": routes,
        "middleware": [Middleware(Guard, workspace)],
        "lifespan": partial(following_the_switch, workspace),
    }


def serve(
    workspace: Path,
    *,
    host: str = "127.0.0.1",
    port: int | None = None,
    certificate: Path | None = None,
    key: Path | None = None,
    open_browser: bool = False,
) -> None:
    """Serve a workspace until interrupted; with a certificate and its key, over HTTPS.

    With no port, the first free one from 8501 is taken. Raises `InputError` if it cannot start.
    """
    if not is_loopback(host) and not has_password(Workspace(workspace)):
        problem = Text("Serving other computers needs the supervisor's password.")
        raise refusal(problem, Text("Set it with `geo-scheduler password`, or on the Teams page, then start again."))
    if certificate or key:
        _check_certificate(certificate, key)
    with _listen(host, port) as listener:
        port = listener.getsockname()[1]
        config.set_option("server.port", port)
        settings = uvicorn.Config(
            st.App(DASHBOARD, **app_parts(workspace)),
            ssl_certfile=certificate,
            ssl_keyfile=key,
            ws="websockets-sansio",
            ws_max_size=config.get_option("server.maxMessageSize") * 2**20,
            log_level="warning",  # an access log would hold the teams' links
            timeout_graceful_shutdown=3,
        )
        name = {"0.0.0.0": "localhost", "::": "localhost"}.get(host, f"[{host}]" if ":" in host else host)
        address = f"{'https' if certificate else 'http'}://{name}:{port}"
        print(f"The dashboard is at {address}. Press Ctrl+C to stop.\nWorkspace: {workspace}", flush=True)
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])


def _check_certificate(certificate: Path | None, key: Path | None) -> None:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate or "", key, password=lambda: "")
    except OSError as error:
        problem = Text("The certificate and its key cannot be used ({reason}).", reason=str(error.strerror))
        raise refusal(problem, Text("Give both, as PEM files that belong together, with no passphrase.")) from error


def _listen(host: str, port: int | None) -> socket.socket:
    for candidate in USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
        except (OSError, OverflowError) as error:
            reason = str(getattr(error, "strerror", error)).partition(" (while")[0]
    problem = Text("Cannot listen on {host}, port {port} ({reason}).", host=host, port=candidate, reason=reason)
    raise refusal(problem, Text("Stop the program that uses it, or choose another with --host and --port."))
