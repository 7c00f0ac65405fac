"""From the example's first screen to a published schedule of one's own works."""

import re

from geo_scheduler.actions import status
from geo_scheduler.actions.example import open_example
from geo_scheduler.actions.outages import STAND_IN
from geo_scheduler.model import Tables
from geo_scheduler.now import now
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.projects import all_projects
from tests import offices
from tests.browser.axe import serious_faults
from tests.browser.counting import LAPTOP, Hand, settled
from tests.browser.looking import expect
from tests.dashboard.project import ANA, MARKDOWN, POLE
from tests.tables.forms import xlsx

MOST_ACTIONS = 25
COMPILING_MILLISECONDS = 240_000  # the optimiser's first run


def button(page, name):
    return page.get_by_role("button", name=re.compile(f"{name}$") if isinstance(name, str) else name)


def reach(page, heading):
    expect(page.get_by_role("heading", name=heading)).to_be_visible()
    settled(page)


def go_on(hand, words, heading):
    """Press a button that must be in sight without scrolling."""
    expect(button(hand.page, words)).to_be_in_viewport(ratio=1)
    hand.click(button(hand.page, words))
    reach(hand.page, heading)


def choose(hand, label, option):
    hand.fill(hand.page.get_by_role("combobox", name=label), option)
    hand.click(hand.page.get_by_role("option", name=option, exact=True))


def settle_the_sites(hand):
    page, doubts = hand.page, hand.page.get_by_text("Sites in doubt:")
    expect(doubts).to_be_visible()
    while doubts.count():
        before = doubts.inner_text()
        offered = button(page, re.compile(r"Yes, that is the place|1\. "))
        if not offered.count():
            hand.fill(page.get_by_label("Look for another name"), "Villanueva del Río")
            hand.click(page.get_by_role("heading").first)  # a field is sent once it is left
        hand.click(offered.first)
        expect(page.get_by_text(before, exact=True)).to_have_count(0)
        settled(page)


def test_an_untidy_sheet_is_published_in_few_actions(new_page, served, tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_DATA", str(tmp_path / "data"))
    example = open_example(now())
    example.remember(STAND_IN, None)  # so that no search for the example shares the computer with this one
    before, server = example.revision(), served(example.path)
    page = new_page(**LAPTOP, timezone_id="UTC")
    hand = Hand(page)
    page.goto(server.url)
    expect(page.get_by_text("This is an example")).to_be_visible()
    offer = page.get_by_role("link", name="Start with your own works")
    expect(offer).to_be_visible()
    assert page.locator(".st-key-project-line").bounding_box()["height"] < 32

    hand.click(offer)
    reach(page, "Start with your own works")
    hand.upload(page.locator("input[type=file]"), offices.untidy(tmp_path))
    reach(page, "Are these your columns?")
    assert serious_faults(page) == []
    go_on(hand, "These are right", "Cells to mend: 2")
    expect(page.locator("td.row-number")).to_have_text(["12", "31"])
    assert serious_faults(page) == []
    hand.fill(page.get_by_label("Hours, in row 31"), "3")
    go_on(hand, "Mend and continue", "Where is your base")

    hand.fill(page.get_by_label("The base's town"), "Villanueva del Río")
    hand.fill(page.get_by_label("The teams' names"), "Azul, Verde, Roja")
    hand.click(button(page, "Add the base and its teams"))
    expect(page.get_by_text("Teams: Azul, Verde, Roja")).to_be_visible()
    go_on(hand, "Continue", "When do your teams work?")

    server.stop()
    server.start()
    page.reload()
    reach(page, "When do your teams work?")
    choose(hand, "Country", "Spain")
    expect(page.get_by_text("Epiphany")).to_be_visible()
    go_on(hand, "These are right", "Which roads")
    expect(button(page, "Continue")).to_be_disabled()
    hand.upload(page.locator("input[type=file]"), offices.valley_map(tmp_path / "valle.osm.pbf"))
    reach(page, "Is every work in the right place?")
    settle_the_sites(hand)

    hand.click(button(page, "Make the schedule"))
    expect(page.get_by_role("heading", name="This is your first schedule")).to_be_visible(
        timeout=COMPILING_MILLISECONDS
    )
    expect(button(page, "Publish")).to_be_in_viewport(ratio=1)
    settled(page)
    assert serious_faults(page) == []
    hand.click(button(page, "Publish"))
    hand.click(button(page, "Publish to the teams"))
    reach(page, "Your schedule is published")
    expect(page.get_by_role("link", name="Open the board")).to_be_visible()
    print(f"actions: {hand.actions}")
    assert hand.actions <= MOST_ACTIONS

    _, own = all_projects(example)
    counts = {state: count for state, count in status.standing(own).counts.items() if count}
    assert counts == {"scheduled": 40}
    assert (
        sum(piece.minutes for piece in own.load(own.published().schedule).schedule.pieces if piece.work == "OT-2626")
        == 180
    )
    assert example.revision() == before

    other = new_page(**LAPTOP)  # each browser keeps its own project, through a reload too
    other.goto(f"{server.url}/data")
    settled(other)
    other.get_by_role("combobox", name="Project").click()
    other.get_by_role("option").first.click()
    expect(other.get_by_text("This is an example")).to_be_visible()
    page.reload()
    reach(page, "Your schedule is published")


def test_users_text_stays_text_in_portuguese(new_page, served, tmp_path):
    workspace = Workspace.create(tmp_path / "project.sqlite", Tables())
    rows = [["OS", "Descrição", "Cidade", "Horas", "Prazo", ANA], [POLE, MARKDOWN, ANA, POLE, "15/03/2027", POLE]]
    rows.append(["2", "b", "Olmedo", 2, "16/03/2027", "c"])
    page = new_page(**LAPTOP, locale="pt-BR", timezone_id="America/Sao_Paulo")
    hand = Hand(page)
    page.goto(f"{served(workspace.path).url}/start")
    reach(page, "Começar com as suas obras")
    hand.upload(page.locator("input[type=file]"), xlsx(tmp_path / "_a_ `b`.xlsx", {"__c__": rows}))
    reach(page, "Estas são as suas colunas?")
    expect(page.locator(".column-sample b").last).to_have_text(ANA)
    expect(page.get_by_text("_a_ `b`.xlsx [__c__] (linhas: 2)").first).to_be_visible()
    go_on(hand, "Está certo", "Células a corrigir: 1")
    expect(page.locator("td.marked")).to_have_text(POLE)
    expect(page.get_by_text(f'"{POLE}" não é')).to_be_visible()
    hand.fill(page.get_by_label("Horas, na linha 2"), "1,5")
    go_on(hand, "Corrigir e continuar", "Onde fica a sua base")
    hand.fill(page.get_by_label("Cidade da base"), "Olmedo")
    hand.fill(page.get_by_label("Nome da base"), "**b** <i>c</i>")
    hand.fill(page.get_by_label("Nomes das equipes"), ANA)
    hand.click(button(page, "Adicionar a base e as equipes"))
    expect(page.get_by_text(f"Equipes: {ANA}")).to_be_visible()
    expect(page.locator("strong").get_by_text("**b** <i>c</i>")).to_be_visible()
    go_on(hand, "Continuar", "Quando as suas equipes trabalham?")
    expect(page.get_by_text("8 h 48")).to_be_visible()
    go_on(hand, "Está certo", "Por quais estradas")
    hand.upload(page.locator("input[type=file]"), offices.valley_map(tmp_path / "vale.osm"))
    reach(page, "Cada obra está no lugar certo?")
    expect(page.get_by_test_id("stMarkdown").get_by_text(ANA)).to_be_visible()
    assert page.evaluate("window.ran") is None
    assert workspace.rows("works")[0]["hours"] == "1.5"
    assert workspace.tables().settings["calendar"]["timezone"] == "America/Sao_Paulo"
