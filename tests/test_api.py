import inspect
import re

import networkx as nx

import geo_scheduler as gs
from tests.builders import ROOT, START

MANUAL = (ROOT / "docs" / "api.md").read_text("utf-8")


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)), names)
    assert [(str(month), round(hours, 1)) for month, hours in names["peaks"]] == [("2001-02-01", 93.5)]
    assert names["replanned"].review.breaches == ()
    assert "EM-20010131-1" in names["replanned"].schedule.by_work


def test_every_public_name_loads_and_is_in_the_manual():
    assert [name for name in gs.__all__ if not callable(getattr(gs, name)) or name not in MANUAL] == []


def test_every_public_function_explains_each_of_its_arguments():
    functions = [found for name in gs.__all__ if inspect.isfunction(found := getattr(gs, name))]
    arguments = [(function, name) for function in functions for name in inspect.signature(function).parameters]
    assert len(arguments) > 60
    assert [(function.__name__, name) for function, name in arguments if f" {name}: " not in function.__doc__] == []


def test_a_networkx_graph_serves_as_the_roads(tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([(1, {"x": -51.0, "y": -30.0}), (2, {"x": -50.9, "y": -30.0})])
    graph.add_edges_from([(1, 2), (2, 1)], highway="primary", length=9640.0)
    tables = (
        gs.Tables(settings={"start": str(START)})
        .with_rows("bases", [{"base": "Base", "lat": "-30.0", "lon": "-51.0"}])
        .with_rows("teams", [{"team": "T1", "base": "Base"}])
        .with_rows("works", [{"work": "A", "deadline": "2021-02-05", "hours": "2", "lat": "-30.0", "lon": "-50.9"}])
    )
    result = gs.schedule(tables, roads=graph, method="classic")
    assert 6 < result.case.travel.between("Base", "A") < 20
    assert set(gs.regions(tables, roads=graph).of_site) == {"Base", "A"}
    gs.write(result, tmp_path, roads=graph)
    assert (tmp_path / "travel.csv").exists()


def test_every_link_in_the_docs_leads_somewhere():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            file = page.parent / target if target else page
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M) if anchor and file.exists() else []
            anchors = {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
            if not file.exists() or (anchor and anchor not in anchors):
                broken.append((page.name, target, anchor))
    assert broken == []
