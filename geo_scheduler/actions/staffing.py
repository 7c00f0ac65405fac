"""Adding and removing bases and teams that are typed on a screen."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from geo_scheduler.model import Location, Tables, Text, refusal
from geo_scheduler.tables.checking.values import split_list
from geo_scheduler.tables.editing import followed_through
from geo_scheduler.tables.reading.references import match_names
from geo_scheduler.tables.words import fold
from geo_scheduler.workspace import Workspace

TEAM_COLUMNS = ("lead_team", "crew")  # where a work names teams


def typed_names(text: str) -> list[str]:
    """Return the names in a line such as `Blue, Green; Red`."""
    names = (" ".join(part.split()) for part in re.split(r"[,;\n]", text))
    return [name for name in names if name]


def teams_by_base(tables: Tables) -> dict[str, list[str]]:
    teams: dict[str, dict[str, None]] = {row.get("base", ""): {} for row in tables.rows("bases")}
    for row in tables.rows("teams"):
        teams.setdefault(row.get("base", ""), {})[row.get("team", "")] = None
    return {base: list(own) for base, own in teams.items()}


def lacking_bases(tables: Tables) -> list[str]:
    """Return the bases that works or teams name, and that the project does not have yet."""
    named = (row.get("base", "") for table in ("works", "teams") for row in tables.rows(table))
    return _not_among(named, (row.get("base", "") for row in tables.rows("bases")))


def lacking_teams(tables: Tables, base: str = "") -> list[str]:
    """Return the teams that works name, and that the project does not have yet: all, or those of one base's works."""
    works = (row for row in tables.rows("works") if not base or fold(row.get("base", "")) in (fold(base), ""))
    named = (team for row in works for column in TEAM_COLUMNS for team in split_list(row.get(column, "")))
    return _not_among(named, (row.get("team", "") for row in tables.rows("teams")))


def _not_among(names: Iterable[str], known: Iterable[str]) -> list[str]:
    """Each name comes once, in the spelling that is used most."""
    seen, lacking = {"", *map(_spelling_aside, known)}, []
    for name, _ in Counter(names).most_common():
        if _spelling_aside(name) not in seen:
            seen.add(_spelling_aside(name))
            lacking.append(name)
    return sorted(lacking, key=str.casefold)


def _spelling_aside(name: str) -> str:
    return " ".join(fold(word) or word for word in name.split())


def needed_skills(tables: Tables) -> list[str]:
    return sorted({skill for row in tables.rows("works") for skill in split_list(row.get("skills", ""))})


def add_teams(
    workspace: Workspace, base: str, teams: Sequence[str], *, at: Location | None = None, skills: Sequence[str] = ()
) -> None:
    """Add teams to a base, or raise `InputError` and add nothing. With `at`, the base is a new one, and lies there."""

    def change(tables: Tables) -> Tables:
        if at is not None:
            tables = _with_base(tables, base, at)
        elif base not in teams_by_base(tables):
            raise refusal(Text("There is no base called {base}.", base=base), Text("Choose another base."))
        if not teams and not teams_by_base(tables)[base]:
            raise refusal(Text("No team is named."), Text("Type the teams' names, with commas between them."))
        _check_free(teams, [row.get("team", "") for row in tables.rows("teams")])
        more = {"skills": ";".join(skills)} if skills else {}
        return match_names(tables.adding("teams", [{"team": team, "base": base, **more} for team in teams]))

    workspace.update(change)


def _with_base(tables: Tables, base: str, at: Location) -> Tables:
    if not at:
        raise refusal(Text("The base has no place."), Text("Type its town, its address, or both."))
    if not base:
        raise refusal(Text("The base has no name."), Text("Type one."))
    sites = [
        row.get(column, "") for table, column in (("bases", "base"), ("works", "work")) for row in tables.rows(table)
    ]
    _check_free([base], sites)
    place = {column: text for column, text in (("address", at.address), ("town", at.town)) if text}
    return match_names(tables.adding("bases", [{"base": base, **place}]))


def _check_free(names: Sequence[str], taken: Sequence[str]) -> None:
    used = set(map(_spelling_aside, taken))
    for name in names:
        if _spelling_aside(name) in used:
            raise refusal(Text("The name “{name}” is taken.", name=name), Text("Type another name."))
        used.add(_spelling_aside(name))


def remove_base(workspace: Workspace, base: str) -> None:
    """Remove a base with its teams, and the spot on the map that it was given."""

    def change(tables: Tables) -> Tables:
        tables = _without(tables, "teams", "team", set(teams_by_base(tables).get(base, ())))
        return _without(_without(tables, "corrections", "site", {base}), "bases", "base", {base})

    workspace.update(change)


def _without(tables: Tables, table: str, column: str, names: set[str]) -> Tables:
    rows = [row for row in tables.rows(table) if row.get(column) not in names]
    kept = tables.with_rows(table, rows) if rows else tables.without(table)
    return followed_through(kept, table, {}, names)


def free_works(workspace: Workspace) -> None:
    """Take from the works the names of the teams and bases that the project lacks, so that any team may do them."""

    def change(tables: Tables) -> Tables:
        teams, bases = (
            {row.get(column, "") for row in tables.rows(table)}
            for table, column in (("teams", "team"), ("bases", "base"))
        )
        known = dict.fromkeys(TEAM_COLUMNS, teams) | {"base": bases}
        return tables.with_rows("works", [_with_known_names(row, known) for row in tables.rows("works")])

    workspace.update(change)


def _with_known_names(row: Mapping[str, str], known: Mapping[str, set[str]]) -> dict[str, str]:
    kept = {
        column: ";".join(name for name in split_list(row[column]) if name in names)
        for column, names in known.items()
        if column in row
    }
    return {**row, **kept}
