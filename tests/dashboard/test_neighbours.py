"""The Plan and Materials pages, where one base could help another or does."""

from tests.actions.office import day
from tests.actions.test_other_bases import two_bases
from tests.dashboard.apps import html_of, labelled, open_page, tab


def opened(monkeypatch, office, page):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", office.now.isoformat())
    return open_page(monkeypatch, office.workspace, page)


def each_view(app, name):
    for view in labelled(tab(app, "plan", name).button_group, "Show").options:
        labelled(app.button_group, "Show").set_value(view)
        yield html_of(tab(app, "plan", name))


def test_the_plan_names_the_neighbour_and_the_work_that_would_cover_a_peak(monkeypatch, tmp_path):
    office = two_bases(tmp_path)
    office.send({"work": "K", "deadline": day(30), "hours": 220, "base": "B"})
    months, works = each_view(app := opened(monkeypatch, office, "plan"), "Months")
    assert "C has the spare hours" in app.info[0].value
    assert "Peak; C could take" in months
    assert "Could go to" in works


def test_a_drafts_materials_come_from_the_base_that_it_gives_a_work(monkeypatch, tmp_path):
    office = two_bases(tmp_path)
    office.send(
        items=[{"item": "pole", "lead_days": 10}],
        needs=[{"work": "A", "item": "pole", "quantity": 1}],
        stock=[{"item": "pole", "base": "C", "quantity": 1}],
    )
    office.draft()
    app = tab(opened(monkeypatch, office, "plan"), "plan", "Materials")
    assert [one.value for one in app.success] == ["No order is late."]
    _, _, by_work, stock = each_view(app, "Materials")
    assert by_work.count("Mon 1 Mar") == 2  # when they can be there, and when they are needed
    assert ">C<" in stock
    assert ">B<" not in stock
