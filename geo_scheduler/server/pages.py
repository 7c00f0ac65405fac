"""What the server's own pages share: templates, their language, their headers and their files."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

import xstatic.pkg.leaflet
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse

from geo_scheduler.locale import COOKIE, LANGUAGES, translate

HERE = Path(__file__).parent
ASSETS = {file.name: file for file in sorted((HERE / "assets").iterdir())} | {
    "icon.svg": HERE.parent / "dashboard" / "assets" / "icon.svg",
    "leaflet.css": Path(xstatic.pkg.leaflet.BASE_DIR, "leaflet.css"),
    "leaflet.js": Path(xstatic.pkg.leaflet.BASE_DIR, "leaflet.js"),
}
HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; form-action 'self'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",  # a team's link must not reach the navigation service
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}  # Windows may guess them wrong
LARGEST_BODY = 16_384
TEMPLATES = Environment(
    loader=FileSystemLoader(HERE / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}


@cache
def assets_path() -> str:
    """Return the files' address. It changes with their content, so browsers may keep them for ever."""
    content = b"".join(file.read_bytes() for file in ASSETS.values())
    return f"/field/assets/{hashlib.sha256(content).hexdigest()[:12]}"


def language_of(connection: HTTPConnection) -> str:
    """Return the language in the address, else the one chosen in the dashboard, else the browser's."""
    asked = connection.query_params.get("lang") or connection.cookies.get(COOKIE)
    wanted = (asked or connection.headers.get("accept-language", ""))[:2].lower()
    return next((language for language in LANGUAGES if language[:2] == wanted), "en")


def render(template: str, language: str, **values: Any) -> str:
    """Fill a template. In it, `t(value)` writes a `Text`, a date or a number in the language."""
    shared = {"t": lambda value: translate(value, language), "language": language, "assets": assets_path()}
    return TEMPLATES.get_template(template).render(shared | values)


def page(template: str, language: str, *, status: int = 200, **values: Any) -> HTMLResponse:
    return HTMLResponse(render(template, language, **values), status, HEADERS)


def notice(connection: HTTPConnection, title: str, words: str, *, status: int) -> HTMLResponse:
    language = language_of(connection)
    return page("form.html", language, status=status, title=title, words=words, fields=(), errors=(), button="")


async def body_of(request: Request, largest: int = LARGEST_BODY) -> bytes | None:
    """Return a request's body, or None if it is longer than any that our pages send there."""
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > largest:
            return None
    return body
