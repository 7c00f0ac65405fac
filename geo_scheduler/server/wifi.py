"""The second listener, for tablets on the office's Wi-Fi. It has the teams' pages, and no other route at all.

It listens on the one address that the supervisor chose, so a laptop that is taken to another network offers nothing
there. That address and its port are remembered: a tablet keeps its page and its waiting reports under them.
"""

import socket
import threading
from collections.abc import AsyncIterator, Sequence
from contextlib import ExitStack, asynccontextmanager, suppress
from dataclasses import asdict, dataclass, replace

import uvicorn
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware

from geo_scheduler.model import InputError, Text, refusal
from geo_scheduler.workspace import Workspace

from .addresses import local_addresses
from .field.routes import team_pages

SWITCH = "server.wifi"
USUAL_PORTS = range(8601, 8621)
LOOK_AGAIN_SECONDS = 5  # the network may come up after the program does


@dataclass(frozen=True)
class Switch:
    """`ip` and `port` are empty until it is first switched on."""

    is_on: bool = False
    ip: str = ""
    port: int = 0

    @property
    def url(self) -> str:
        return f"http://{self.ip}:{self.port}"


class _Listener:
    """A server in a thread of its own. It also answers on loopback, so that it can be tried on this computer."""

    def __init__(self, home: Workspace, switch: Switch) -> None:
        with ExitStack() as opened:
            ips = dict.fromkeys([switch.ip, "127.0.0.1"])
            sockets = [opened.enter_context(socket.create_server((ip, switch.port))) for ip in ips]
            self._sockets = opened.pop_all()
        app = Starlette(routes=[team_pages(home, on_wifi=True)], middleware=[Middleware(GZipMiddleware)])
        settings = uvicorn.Config(
            app, ws="none", lifespan="off", log_config=None, access_log=False, timeout_graceful_shutdown=1
        )
        self.serves = home.path, switch
        self._server = uvicorn.Server(settings)
        self._thread = threading.Thread(target=self._server.run, args=(sockets,), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._server.should_exit = True
        self._thread.join()
        self._sockets.close()


_listener: _Listener | None = None
_lock = threading.RLock()


def switch_of(home: Workspace) -> Switch:
    return Switch(**home.recall(SWITCH, {}))


def switch_on(home: Workspace, ip: str = "") -> None:
    """Open the listener and remember that, or raise `InputError` and change nothing.

    With no `ip` it takes the address that it had before or, the first time, the likeliest.
    """
    with _lock:
        before = switch_of(home)
        ips = [address.ip for address in local_addresses()]
        if not ips:
            problem = Text("This computer is not on an office network.")
            raise refusal(problem, Text("Connect it to the office's Wi-Fi or cable, and try again."))
        wanted = Switch(True, ip if ip in ips else before.ip or ips[0], before.port)
        if wanted.ip in ips:  # if not, it waits for the address in the teams' codes to come back
            wanted = _open(home, wanted, [before.port] if before.port else USUAL_PORTS)
        home.remember(SWITCH, asdict(wanted))


def switch_off(home: Workspace) -> None:
    with _lock:
        home.remember(SWITCH, asdict(replace(switch_of(home), is_on=False)))
        close()


def follow_switch(home: Workspace) -> None:
    """Open or close the listener as the switch says. Raises `InputError` saying why, if it is on but cannot be open."""
    with _lock:
        switch = switch_of(home)
        if not switch.is_on:
            close()
        elif switch.ip in [address.ip for address in local_addresses()]:
            _open(home, switch, [switch.port])
        else:
            close()
            problem = Text("This computer no longer has the address {ip}, so no tablet can reach it.", ip=switch.ip)
            cure = Text("Connect it to the office's network, or ask whoever looks after that to give the address back.")
            raise refusal(problem, cure)


def close() -> None:
    global _listener
    with _lock:
        if _listener:
            _listener.close()
        _listener = None


def _open(home: Workspace, switch: Switch, ports: Sequence[int]) -> Switch:
    """Listen on the first of these ports that is free, and return the switch with it."""
    global _listener
    if _listener and _listener.serves == (home.path, switch):
        return switch
    close()
    for port in ports:
        try:
            _listener = _Listener(home, replace(switch, port=port))
        except OSError as error:
            reason = str(error.strerror).partition(" (while")[0]
        else:
            return replace(switch, port=port)
    problem = Text("Cannot listen on {host}, port {port} ({reason}).", host=switch.ip, port=port, reason=reason)
    raise refusal(problem, Text("Stop the program that uses it: the teams' codes have that port in them."))


@asynccontextmanager
async def following_the_switch(home: Workspace, _: object) -> AsyncIterator[None]:
    """The main server's lifespan: while it runs, the listener is open whenever it should and can be."""
    ended = threading.Event()

    def follow() -> None:
        while True:
            with suppress(InputError):  # the Teams page says why
                follow_switch(home)
            if ended.wait(LOOK_AGAIN_SECONDS):
                return close()

    follower = threading.Thread(target=follow, daemon=True)
    follower.start()
    try:
        yield
    finally:
        ended.set()
        follower.join()
