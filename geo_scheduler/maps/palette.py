"""The one colour of each team, on every map, chart and sheet."""

from collections.abc import Iterable

# Okabe and Ito's colours, then darker ones that stay apart from them with any kind of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255", "#785EF0", "#222222")
MACHINE_COLOUR = "#5F6B76"  # of all equipment, so that it is never taken for a team
WHITE, BLACK = "#FFFFFF", "#000000"


def team_colours(teams: Iterable[str]) -> dict[str, str]:
    """Return each team's colour, given all the teams in the order of their table.

    The colours come round again after ten teams, so whatever shows a colour shows the name too.
    """
    return {team: COLOURS[n % len(COLOURS)] for n, team in enumerate(teams)}


def ink_on(colour: str) -> str:
    """Return black or white, whichever reads better on a colour."""
    red, green, blue = ((int(colour[n : n + 2], 16) / 255) ** 2.2 for n in (1, 3, 5))
    return BLACK if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 else WHITE
