"""Users' names where a format restricts them: files, sheets and columns."""

import re
from collections.abc import Iterable, Mapping

_DEVICES = ("con", "prn", "aux", "nul", *(f"{port}{n}" for port in ("com", "lpt") for n in range(10)))


def distinct(wanted: Iterable[str], taken: Iterable[str] = (), longest: int = 60) -> list[str]:
    """Return the names, cut to length and numbered where they would clash in any letter case."""
    used, names = {name.casefold() for name in taken}, []
    for wish in wanted:
        name, count = _cut(wish, longest), 1
        while name.casefold() in used:
            count += 1
            name = f"{_cut(wish, longest - len(str(count)) - 3)} ({count})"
        used.add(name.casefold())
        names.append(name)
    return names


def _cut(name: str, longest: int) -> str:
    """Excel and Windows count in UTF-16, where an emoji takes two places."""
    return name.encode("utf-16-le", "replace")[: 2 * longest].decode("utf-16-le", "ignore")


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Return, for each name, one that is safe as a file's on any system."""
    names = list(names)
    return dict(zip(names, distinct((re.sub(r"[^\w-]+", "_", name) for name in names), _DEVICES), strict=True))


class Extras:
    """The unknown columns of some kinds of record, named so that they clash with no other column."""

    def __init__(self, taken: Iterable[str], *kinds: Iterable[Mapping[str, str]]) -> None:
        self.keys = [list(dict.fromkeys(key for extra in kind for key in extra)) for kind in kinds]
        self.columns = distinct((key for keys in self.keys for key in keys), taken, longest=1000)

    def cells(self, *extras: Mapping[str, str]) -> list[str]:
        """Return the cells for one record of each kind."""
        return [extra.get(key, "") for keys, extra in zip(self.keys, extras, strict=True) for key in keys]
