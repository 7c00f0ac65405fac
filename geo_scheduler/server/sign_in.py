"""Signing in and out, and setting the password. They are plain pages, since Streamlit cannot set a cookie."""

import threading
import time
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from urllib.parse import parse_qsl

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.routing import Route

from geo_scheduler.model import InputError, Text
from geo_scheduler.workspace import Workspace

from . import passwords
from .access import cookie_name
from .pages import body_of, language_of, page

TRIES, TRIES_IN_ALL, PAUSE_SECONDS = 5, 30, 60
Form = Mapping[str, str] | None  # None until it is sent


class Attempts:
    """Slows down guessing: a minute allows a few wrong passwords from each address, and some more from all."""

    def __init__(self) -> None:
        self.failures: deque[tuple[float, str]] = deque(maxlen=TRIES_IN_ALL)
        self.lock = threading.Lock()

    def errors(self, workspace: Workspace, request: Request, password: str) -> list[str]:
        address = request.client.host if request.client else ""
        with self.lock:
            recent = [who for when, who in self.failures if when > time.monotonic() - PAUSE_SECONDS]
            if recent.count(address) >= TRIES or len(recent) >= TRIES_IN_ALL:
                return [Text("Too many wrong passwords. Wait a minute and try again.")]
            if passwords.is_password(workspace, password):
                return []
            self.failures.append((time.monotonic(), address))
            return [Text("That is not the password.")]


class SignIn:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.attempts = workspace, Attempts()

    def routes(self) -> list[Route]:
        pages = {"/sign-in": self.sign_in, "/sign-out": self.sign_out, "/password": self.password}
        return [Route(path, partial(_with_form, show), methods=["GET", "POST"]) for path, show in pages.items()]

    def sign_in(self, request: Request, form: Form) -> Response:
        if not passwords.has_password(self.workspace):
            return RedirectResponse("/", 303)
        errors = [] if form is None else self.attempts.errors(self.workspace, request, form.get("password", ""))
        if form is not None and not errors:
            return self._admit(request, "/")
        words = Text("This is the supervisor's dashboard. Teams open their own link, with no password.")
        fields = [("password", Text("Password"), "current-password")]
        return self._form(request, Text("Sign in"), words, fields, errors)

    def sign_out(self, request: Request, form: Form) -> Response:
        if form is None:
            return self._form(request, Text("Sign out"), Text("The dashboard will close in this browser."), [], [])
        passwords.close_session(self.workspace, request.cookies.get(cookie_name(request), ""))
        response = RedirectResponse("/sign-in", 303)
        response.delete_cookie(cookie_name(request))
        return response

    def password(self, request: Request, form: Form) -> Response:
        errors = [] if form is None else self._change_password(request, form)
        if form is not None and not errors:
            return self._admit(request, "/teams")
        words = Text(
            "Everyone who opens the dashboard will need it, on this computer too. Teams' links stay as they are."
        )
        fields = [("new", Text("New password"), "new-password"), ("again", Text("New password, again"), "new-password")]
        if passwords.has_password(self.workspace):
            fields.insert(0, ("password", Text("Current password"), "current-password"))
        return self._form(request, Text("Set the password"), words, fields, errors)

    def _change_password(self, request: Request, form: Mapping[str, str]) -> list[str]:
        if form.get("new") != form.get("again"):
            return [Text("The two new passwords differ.")]
        had_one = passwords.has_password(self.workspace)
        if had_one and (errors := self.attempts.errors(self.workspace, request, form.get("password", ""))):
            return errors
        try:
            passwords.set_password(self.workspace, form.get("new", ""))
        except InputError as error:
            return [words for fault in error.faults for words in (fault.problem, fault.cure)]
        return []

    def _admit(self, request: Request, path: str) -> Response:
        secure = request.scope["scheme"] == "https" or request.headers.get("origin", "").startswith("https:")
        response = RedirectResponse(path, 303)
        token = passwords.open_session(self.workspace)
        response.set_cookie(cookie_name(request), token, passwords.SESSION_SECONDS, secure=secure, httponly=True)
        return response

    def _form(
        self, request: Request, title: str, words: str, fields: Sequence[tuple[str, str, str]], errors: Sequence[str]
    ) -> Response:
        language, status = language_of(request), 400 if errors else 200
        return page(
            "form.html", language, status=status, title=title, words=words, fields=fields, errors=errors, button=title
        )


async def _with_form(show: Callable[[Request, Form], Response], request: Request) -> Response:
    body = await body_of(request) or b""
    form = dict(parse_qsl(body.decode(errors="replace"))) if request.method == "POST" else None
    return await run_in_threadpool(show, request, form)
