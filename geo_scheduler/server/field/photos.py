"""Taking in a photo of a stop. The page shrinks it first; here it is checked, and nothing but the picture is kept."""

import io
from collections.abc import Mapping

from PIL import Image

from geo_scheduler.actions.reporting import MOST_PHOTOS, photo_from_tablet
from geo_scheduler.model import Text
from geo_scheduler.workspace import Workspace

from .reports import RefusedError, id_of, stop_of

PHOTO_BYTES = 300_000
PHOTO_PIXELS = 1280  # on its longer side
QUALITIES = (80, 65, 50, 30)  # the best at which it fits
TOO_LARGE = Text(
    "A photo may be at most {size} kB, and {pixels} pixels on a side.", size=PHOTO_BYTES // 1000, pixels=PHOTO_PIXELS
)
NO_PICTURE = Text("The file is not a photo that can be read.")


def take_photo(workspace: Workspace, team: str, about: Mapping[str, str], upload: bytes | None) -> None:
    """Keep a photo, or raise `RefusedError`. `about` names its stop; `upload` is None if it was too long to read."""
    if upload is None:
        raise RefusedError(TOO_LARGE, 413)
    numbers = {key: int(text) for key in ("publication", "phase") if _is_number(text := about.get(key, ""))}
    shown = stop_of(workspace, team, {**about, **numbers})
    if not photo_from_tablet(workspace, id_of(about), shown, _picture_alone(upload)):
        raise RefusedError(Text("A stop can have at most {count} photos.", count=MOST_PHOTOS))


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < 10


def _picture_alone(upload: bytes) -> bytes:
    """Write the picture anew, which leaves behind whatever else the file held, such as where it was taken."""
    try:
        with Image.open(io.BytesIO(upload), formats=["JPEG"]) as sent:
            if max(sent.size) > PHOTO_PIXELS:
                raise RefusedError(TOO_LARGE, 413)
            picture = Image.frombytes("RGB", sent.size, sent.convert("RGB").tobytes())
    except Image.DecompressionBombError as error:
        raise RefusedError(TOO_LARGE, 413) from error
    except (OSError, ValueError) as error:
        raise RefusedError(NO_PICTURE) from error
    for quality in QUALITIES:
        written = io.BytesIO()
        picture.save(written, "JPEG", quality=quality, optimize=True)
        if written.tell() <= PHOTO_BYTES:
            return written.getvalue()
    raise RefusedError(TOO_LARGE, 413)
