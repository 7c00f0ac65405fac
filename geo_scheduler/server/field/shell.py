"""The field page as one file, with its scripts and styles inside.

Without HTTPS only the browser's ordinary cache can keep it, and that must hold all of it or none: a page
that was renewed in the evening, whose scripts were not, would be blank in the morning.
"""

import base64
import hashlib
import re
from functools import cache
from typing import NamedTuple

from geo_scheduler.actions.reporting import MOST_PHOTOS
from geo_scheduler.locale import LANGUAGES

from ..pages import ASSETS, HEADERS, render
from .photos import PHOTO_BYTES, PHOTO_PIXELS
from .reports import LONGEST_NOTE, LONGEST_REASON
from .words import templates

# Each comes after those that it imports. They share one scope, so no two may declare the same name.
MODULES = (
    *("storage", "words", "outbox", "store", "keep", "real_times", "opening"),
    *("map", "photos", "place", "report", "stop", "views", "footer", "field"),
)
STYLES = ("leaflet.css", "base.css", "field.css")
LIMITS = {
    "photos": MOST_PHOTOS,
    "bytes": PHOTO_BYTES,
    "pixels": PHOTO_PIXELS,
    "note": LONGEST_NOTE,
    "reason": LONGEST_REASON,
}
KEPT_SECONDS = 30 * 24 * 3600
# An earlier release's page that has lost its scripts asks for this one first. Today's would not fit it.
RENEWAL = 'fetch("./", { cache: "reload" }).then((page) => page.text()).then(() => location.reload());'


class Shell(NamedTuple):
    """The page itself. It is the same for every team, and holds nothing of theirs."""

    html: str
    version: str
    headers: dict[str, str]


@cache
def shell() -> Shell:
    parts = {
        "style": "".join(_compact(ASSETS[name].read_text("utf-8")) for name in STYLES),
        "leaflet": ASSETS["leaflet.js"].read_text("utf-8").partition("//# sourceMappingURL")[0],
        "script": "".join(_joinable(ASSETS[f"{name}.js"].read_text("utf-8")) for name in MODULES),
    }
    settings = {"languages": LANGUAGES, "words": templates(), "limits": LIMITS}
    unversioned = render("field.html", "en", settings=settings, **parts)
    version = hashlib.sha256(unversioned.encode()).hexdigest()[:12]
    allowed = {name: _hash_source(text) for name, text in parts.items()}
    policy = "; script-src {leaflet} {script}; worker-src 'self'; style-src {style}".format_map(allowed)
    headers = HEADERS | {
        "Cache-Control": f"private, max-age={KEPT_SECONDS}",
        "Content-Security-Policy": HEADERS["Content-Security-Policy"] + policy,
        "ETag": f'"{version}"',
    }
    return Shell(render("field.html", "en", settings=settings | {"version": version}, **parts), version, headers)


def _joinable(module: str) -> str:
    return _compact(re.sub(r"^import [^;]*;|^export ", "", module, flags=re.MULTILINE))


def _compact(source: str) -> str:
    """Drop indents, blank lines and the comments that have lines to themselves."""
    uncommented = re.sub(r"^\s*(/\*(?s:.*?)\*/|//.*)", "", source, flags=re.MULTILINE)
    return "".join(f"{line.strip()}\n" for line in uncommented.splitlines() if line.strip())


def _hash_source(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
