import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

from geo_scheduler.maps import ink_on, team_colours

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
EYES = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
TEN = list(team_colours(map(str, range(10))).values())


def xyz(colour, eye=EYES["usual"]):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    return TO_XYZ @ np.clip(eye @ np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4), 0, 1)


def lab(colour, eye):
    x, y, z = np.cbrt(xyz(colour, eye) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_any_two_of_ten_teams_look_different(eye):
    assert min(np.linalg.norm(lab(a, EYES[eye]) - lab(b, EYES[eye])) for a, b in combinations(TEN, 2)) > 15


@pytest.mark.parametrize("colour", TEN)
def test_a_stop_number_can_be_read_on_its_colour(colour):
    dark, light = sorted(xyz(one)[1] for one in (colour, ink_on(colour)))
    assert (light + 0.05) / (dark + 0.05) >= 4.5


def test_adding_a_team_changes_no_colour():
    assert team_colours("BA").items() <= team_colours("BAC").items()


def test_the_palette_loads_no_map_library():
    code = "import sys, geo_scheduler.maps; sys.exit('folium' in sys.modules or 'geopandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
