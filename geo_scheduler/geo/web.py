"""The one place where we ask a server for anything. Every wait has an end."""

import ssl
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import count
from math import inf
from typing import Any, NoReturn
from urllib.parse import urlsplit

import requests
import truststore
import urllib3
from requests.adapters import HTTPAdapter

from geo_scheduler.model import QUIET, Fault, InputError, Text, Watch

USER_AGENT = "geo-scheduler (field crew planning)"
BUSY = (429, 502, 503, 504)
LONGEST_PAUSE = 60.0  # seconds


class _SystemTrust(HTTPAdapter):
    """Trusts the system's certificates too, among which is that of an office that inspects its traffic."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))


@dataclass(frozen=True)
class Service:
    """A server, the seconds that all requests to it may take together, and what to advise when it fails.

    A reply is cut off at `most_bytes`. `pace` is called before each request, for a server that asks us to go slowly.
    A busy server gets `attempts` tries. With `least_pause`, it is left alone that long after a 429 unless it names a
    time itself, and is tried for as long as there is time. `status_of` tells what a reply really means.
    """

    url: str
    seconds: float
    cure: str
    watch: Watch = QUIET
    attempts: int = 4
    most_bytes: float = inf
    pace: Callable[[], None] = lambda: None
    least_pause: float = 0.0
    status_of: Callable[[int, bytes], int] = lambda status, body: status
    started: float = field(default_factory=time.monotonic)

    def ask(self, path: str = "", form: Mapping[str, str] | None = None) -> tuple[int, bytes]:
        """Return the status and the body of the reply. Raise `InputError` if the server stays busy."""
        status, body = self.last_reply(path, form)
        return self.fail_as_busy(status) if status in BUSY else (status, body)

    def last_reply(self, path: str = "", form: Mapping[str, str] | None = None) -> tuple[int, bytes]:
        """Return the status and the body of the reply, having tried a busy server again."""
        for attempt in count(1):
            self.pace()
            status, body, retry_after = self._request(self.url.rstrip("/") + path, form)
            status = self.status_of(status, body)
            pause = float(retry_after) if retry_after.isdecimal() else self._own_pause(status, attempt)
            is_patient = self.least_pause > 0 and (pause >= self.least_pause or not retry_after.isdecimal())
            if status not in BUSY or (attempt >= self.attempts and not is_patient) or pause >= self.seconds_left():
                break
            self.watch.report(Text("The server is busy: waiting {seconds} s", seconds=round(pause)), None)
            until = time.monotonic() + pause
            while (wait := min(until - time.monotonic(), self.seconds_left(), 0.2)) > 0:
                time.sleep(wait)
        return status, body

    def _own_pause(self, status: int, attempt: int) -> float:
        growing: float = min(5.0, self.seconds / 100) * 3 ** min(attempt - 1, 10)
        return max(min(growing, LONGEST_PAUSE), self.least_pause if status == 429 else 0)

    def seconds_left(self) -> float:
        """Return the time that remains. Raise `InputError` if there is none, or the user has asked to stop."""
        if self.watch.stopped():
            self.fail(Text("The request was stopped."))
        left = self.started + self.seconds - time.monotonic()
        return left if left > 0 else self.fail_on(requests.Timeout())

    def fail(self, problem: str) -> NoReturn:
        address = urlsplit(self.url).netloc.rpartition("@")[2] or self.url  # never show a password
        raise InputError([Fault(address, None, "", problem, self.cure)])

    def fail_as_busy(self, status: int) -> NoReturn:
        self.fail(Text("The server is too busy to answer (status {status}).", status=status))

    def fail_to_understand(self, status: int) -> NoReturn:
        self.fail(Text("The server's answer (status {status}) is not of the kind expected.", status=status))

    def fail_on(self, error: Exception) -> NoReturn:
        if isinstance(error, requests.Timeout | urllib3.exceptions.ReadTimeoutError):
            self.fail(Text("The server did not answer within {seconds} s.", seconds=self.seconds))
        if isinstance(error, requests.exceptions.SSLError):
            self.fail(Text("The connection is not secure, or this computer does not trust the server's certificate."))
        self.fail(Text("The server cannot be reached, or broke off its answer."))

    def _request(self, url: str, form: Mapping[str, str] | None) -> tuple[int, bytes, str]:
        left, method, body = self.seconds_left(), "POST" if form else "GET", bytearray()
        options: dict[str, Any] = {"headers": {"User-Agent": USER_AGENT}, "timeout": (min(left, 15), left)}
        session = requests.Session()
        if url.lower().startswith("https:"):
            session.mount("https://", _SystemTrust())
        try:
            with session, session.request(method, url, data=form, stream=True, **options) as reply:
                # `read1` returns on a trickle too
                while len(body) < self.most_bytes and (chunk := reply.raw.read1(1 << 16, decode_content=True)):
                    body += chunk
                    self.seconds_left()
                return reply.status_code, bytes(body), reply.headers.get("Retry-After", "")
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            self.fail_on(error)
