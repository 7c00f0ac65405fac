"""The supervisor's password, and the sessions that it opens. The workspace holds only hashes of both."""

import hashlib
import hmac
import secrets
import time
import unicodedata
from collections.abc import Mapping
from typing import Any

from geo_scheduler.model import Text, refusal
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import recall, remember

PASSWORD, SESSIONS = "access.password", "access.sessions"
SHORTEST = 10
SESSION_SECONDS = 14 * 24 * 3600
COST = {"n": 2**15, "r": 8, "p": 3}


def has_password(workspace: Workspace) -> bool:
    return workspace.recall(PASSWORD) is not None


def set_password(workspace: Workspace, password: str) -> None:
    """Set the password, and sign everyone out."""
    if len(password) < SHORTEST:
        cure = Text("Use at least {count} characters; a few words do well.", count=SHORTEST)
        raise refusal(Text("The password is too short."), cure)
    recipe = {**COST, "salt": secrets.token_hex(16)}
    stored = {**recipe, "scrypt": _scrypt(password, recipe)}
    with workspace.transaction(write=True) as db:
        remember(db, PASSWORD, stored)
        remember(db, SESSIONS, None)


def is_password(workspace: Workspace, password: str) -> bool:
    stored = workspace.recall(PASSWORD)
    return stored is not None and hmac.compare_digest(_scrypt(password, stored), stored["scrypt"])


def _scrypt(password: str, recipe: Mapping[str, Any]) -> str:
    typed = unicodedata.normalize("NFKC", password).encode(errors="replace")  # keyboards compose accents differently
    salt = bytes.fromhex(recipe["salt"])
    return hashlib.scrypt(typed, salt=salt, n=recipe["n"], r=recipe["r"], p=recipe["p"], maxmem=2**27).hex()


def open_session(workspace: Workspace) -> str:
    token = secrets.token_urlsafe(32)
    _set_expiry(workspace, token, int(time.time()) + SESSION_SECONDS)
    return token


def close_session(workspace: Workspace, token: str) -> None:
    _set_expiry(workspace, token, 0)


def is_session(workspace: Workspace, token: str) -> bool:
    return bool(workspace.recall(SESSIONS, {}).get(_hashed(token), 0) > time.time())


def _set_expiry(workspace: Workspace, token: str, expiry: int) -> None:
    with workspace.transaction(write=True) as db:
        sessions = {**recall(db, SESSIONS, {}), _hashed(token): expiry}
        remember(db, SESSIONS, {key: until for key, until in sessions.items() if until > time.time()})


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
