"""Who may reach what. Every request passes here, Streamlit's websocket, media and uploads included.

With no password, only this computer is served. With one, everyone signs in, this computer too, since a
proxy's requests also come from here. A team's page then needs only its link.
"""

import asyncio
import re
from enum import Enum, auto
from ipaddress import ip_address

from starlette.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from geo_scheduler.model import Text
from geo_scheduler.workspace import Workspace

from .pages import notice
from .passwords import has_password, is_session

FORWARDING = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip")
WITHOUT_SIGN_IN = re.compile(r"/field/.*|/sign-in|/_stcore/health")
RECHECK_SECONDS = 2
POLICY_VIOLATION = 1008  # a websocket's closing code


class Verdict(Enum):
    ALLOWED = auto()
    SIGN_IN = auto()
    NOT_SHARED = auto()
    OTHER_SITE = auto()


def is_loopback(host: str) -> bool:
    """Whether a name or an address can only mean this computer."""
    try:
        address = ip_address(host.strip("[]"))
    except ValueError:
        return host.lower() == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def cookie_name(connection: HTTPConnection) -> str:
    """Browsers share cookies among ports, so two workspaces on one computer need two names."""
    return f"geo-scheduler-{(connection.scope.get('server') or ('', ''))[1]}"


def from_this_computer(connection: HTTPConnection) -> bool:
    """Checking the Host header stops a web page that points its own name at this computer."""
    host = re.sub(r":\d+$", "", connection.headers.get("host", ""))
    forwarded = any(header in connection.headers for header in FORWARDING)
    return bool(connection.client and is_loopback(connection.client.host) and is_loopback(host) and not forwarded)


def _sent_by_another_site(connection: HTTPConnection) -> bool:
    origin = connection.headers.get("origin")
    return origin is not None and origin.partition("://")[2].lower() != connection.headers.get("host", "").lower()


def judge(workspace: Workspace, connection: HTTPConnection) -> Verdict:
    if not has_password(workspace):
        verdict = Verdict.ALLOWED if from_this_computer(connection) else Verdict.NOT_SHARED
    elif connection.scope["type"] == "http" and WITHOUT_SIGN_IN.fullmatch(connection.scope["path"]):
        verdict = Verdict.ALLOWED
    else:
        token = connection.cookies.get(cookie_name(connection), "")
        verdict = Verdict.ALLOWED if is_session(workspace, token) else Verdict.SIGN_IN
    return Verdict.OTHER_SITE if verdict is Verdict.ALLOWED and _sent_by_another_site(connection) else verdict


def _refusal(connection: HTTPConnection, verdict: Verdict) -> Response:
    if verdict is Verdict.SIGN_IN:
        is_page = connection.scope["method"] == "GET" and "text/html" in connection.headers.get("accept", "")
        return RedirectResponse("/sign-in", 303) if is_page else Response(status_code=401)
    if verdict is Verdict.NOT_SHARED:
        title = Text("Only the computer that runs geo-scheduler may open it")
        cure = Text("To let others in, open the Teams page on that computer and set the supervisor's password.")
    else:
        title = Text("This request came from another site")
        cure = Text("Open geo-scheduler by its own address. A proxy in front of it must pass on the Host header.")
    return notice(connection, title, cure, status=403)


class Guard:
    """ASGI middleware that applies `judge`."""

    def __init__(self, app: ASGIApp, workspace: Workspace) -> None:
        self.app, self.workspace = app, workspace

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        connection = HTTPConnection(scope)
        verdict = await run_in_threadpool(judge, self.workspace, connection)
        if scope["type"] == "http":
            answer = self.app if verdict is Verdict.ALLOWED else _refusal(connection, verdict)
            return await answer(scope, receive, send)
        if verdict is Verdict.ALLOWED:
            return await self.app(scope, self._while_allowed(connection, receive, send), send)
        return await send({"type": "websocket.close", "code": POLICY_VIOLATION})

    def _while_allowed(self, connection: HTTPConnection, receive: Receive, send: Send) -> Receive:
        """Wrap a websocket so that signing out, or a new password, also ends a dashboard that is open."""

        async def checked() -> Message:
            arriving = asyncio.ensure_future(receive())
            try:
                while True:
                    await asyncio.wait([arriving], timeout=RECHECK_SECONDS)
                    if arriving.done() and arriving.result()["type"] == "websocket.disconnect":
                        return arriving.result()
                    if await run_in_threadpool(judge, self.workspace, connection) is not Verdict.ALLOWED:
                        await send({"type": "websocket.close", "code": POLICY_VIOLATION})
                        return {"type": "websocket.disconnect", "code": POLICY_VIOLATION}
                    if arriving.done():
                        return arriving.result()
            finally:
                arriving.cancel()

        return checked
