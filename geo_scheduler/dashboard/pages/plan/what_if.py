"""What if: changes tried side by side with a verdict on each, and the risk in the schedule being shown."""

import streamlit as st

from geo_scheduler.actions.adopting import Trial, adopt, try_scenarios
from geo_scheduler.actions.board import Step
from geo_scheduler.actions.mishaps import words_of
from geo_scheduler.model import Problem, Text
from geo_scheduler.model.wording import day_name, month_name
from geo_scheduler.operations.risk import Chance, Risk, simulate
from geo_scheduler.operations.verdicts import HEADLINES, verdict_on
from geo_scheduler.operations.what_if import Outcome, Scenario

from ... import navigation, progress, state, versions
from ...verdict import show_figures
from ...widgets import WorkNames, attempt, choose_view, need_schedule, show_table, tab_row
from ...words import date_format, md, say, tr

COLOURS = {"better": "green", "worse": "red", "mixed": "orange", "same": "gray"}
JOB, MOST, SECONDS = "what_if", 5, 10
RULES = {
    "thesis": Text("Deadline"),
    "shortest-time": Text("Shortest time"),
    "least-remaining": Text("Least remaining time"),
    "critical-ratio": Text("Critical ratio"),
    "slack-per-operation": Text("Slack per operation"),
}


def show() -> None:
    with tab_row(tr("Try a change before you make it. Your data stays as it is until you adopt one.")):
        view = choose_view("what_if", tr("Show"), {tr("Compare changes"): _compare, tr("Risk"): _risk})
    view()


def _compare() -> None:
    problem, running = state.problem(), progress.is_running(JOB)
    scenarios: list[Scenario] = st.session_state.setdefault("scenarios", [])
    kinds = {
        tr("A team more or fewer"): _teams,
        tr("Other overtime"): _overtime,
        tr("A moved deadline"): _deadline,
        tr("A moved outage"): _outage,
        tr("The thesis's method"): _rule,
    }
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        scenario = kinds[st.selectbox(tr("Change"), list(kinds), width=250)](problem)
        full = scenario is None or scenario in scenarios or len(scenarios) >= MOST
        st.button(tr("Add"), icon=":material/add:", disabled=full, on_click=scenarios.append, args=[scenario])
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(tr("Compare"), type="primary", icon=":material/play_arrow:", disabled=running or not scenarios):
            progress.start_job(JOB, try_scenarios, state.workspace().path, scenarios, seconds=SECONDS)
            st.rerun()
        for n, chosen in enumerate(scenarios):
            remove = tr("Leave this change out")
            st.button(md(chosen.name), f"drop {n}", remove, scenarios.remove, [chosen], icon=":material/close:")
    if trial := progress.follow_job(JOB):
        _show_verdicts(trial)
        with st.expander(tr("In figures")):
            _show_outcomes(trial.outcomes)
    elif not running:
        st.caption(tr("Add up to {count} changes. Each is scheduled beside things as they are.", count=MOST))


def _teams(problem: Problem) -> Scenario:
    base = st.selectbox(tr("Base"), list(problem.bases), width=240)
    more = st.selectbox(tr("Teams"), [1, 2, 3, -1, -2], format_func=lambda n: f"{n:+}", width=110)
    return Scenario(name=Text("{base}, teams {more}", base=base, more=f"{more:+}"), teams={base: more})


def _overtime(problem: Problem) -> Scenario:
    usual = problem.settings.calendar.overtime_minutes / 60
    hours = st.number_input(tr("Overtime allowed a day (h)"), 0.0, 12.0, min(12.0, usual + 1), 0.5)
    return Scenario(name=Text("Overtime {hours} h", hours=hours), overtime_hours=hours)


def _deadline(problem: Problem) -> Scenario | None:
    if not (work := st.selectbox(tr("Work"), list(problem.works), width=240)):
        return None
    day = st.date_input(
        tr("New date"), problem.works[work].due or problem.settings.schedule_until, format=date_format()
    )
    return Scenario(name=Text("{work} due {day}", work=work, day=day_name(day)), deadlines={work: day})


def _outage(problem: Problem) -> Scenario | None:
    fixed = {(w.name, p.number): p.fixed_date for w in problem.works.values() for p in w.phases if p.fixed_date}
    names = {key: tr("{work}, phase {phase}", work=key[0], phase=key[1]) for key in fixed}
    if not (key := st.selectbox(tr("Outage"), list(names), format_func=names.__getitem__)):
        return None
    day = st.date_input(tr("New date"), fixed[key], format=date_format())
    return Scenario(name=Text("{work} outage on {day}", work=key[0], day=day_name(day)), outages={key: day})


def _rule(problem: Problem) -> Scenario:
    names = {rule: say(name) for rule, name in RULES.items()}
    rule = st.selectbox(tr("Priority"), list(names), format_func=names.__getitem__)
    return Scenario(name=Text("The thesis's method: {rule}", rule=RULES[rule]), priority_rule=rule)


def _show_verdicts(trial: Trial) -> None:
    as_it_is, *others = trial.outcomes
    for number, outcome in enumerate(others):
        verdict = verdict_on(outcome, as_it_is)
        lines = [f"**{md(outcome.name)}** :{COLOURS[verdict.level]}-badge[{md(HEADLINES[verdict.level])}]"]
        lines += [f":green[**+**] {md(words)}" for words in verdict.gains]
        lines += [f":red[**−**] {md(words)}" for words in verdict.losses]
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown("  \n".join(lines), width="stretch")
            if outcome.scenario and not outcome.scenario.priority_rule:
                _offer_adopting(trial, outcome, number)


def _offer_adopting(trial: Trial, outcome: Outcome, number: int) -> None:
    shown, is_busy = state.shown(), progress.is_running()
    about = tr("Makes the change, and a draft from the schedule that was compared. Most visits move.")
    wholly = st.button(tr("Adopt"), f"adopt {number}", about, type="primary", disabled=is_busy)
    about = tr("Makes the change, and a draft that moves as little as it can. It may gain less.")
    gently = bool(shown) and st.button(tr("Adopt, moving little"), f"adopt gently {number}", about, disabled=is_busy)

    def make() -> None:
        assert outcome.scenario
        mishap = adopt(state.workspace(), outcome.scenario, trial.basis)
        origin = shown.saved.id if shown else None
        options = {"name": words_of(mishap), "made_from": origin, "mishaps": [mishap]}
        progress.carry_out(Step(to_replan={"previous": outcome.schedule if wholly else origin, **options}))

    if (wholly or gently) and attempt(make):
        progress.forget_job(JOB)
        st.session_state.scenarios = []
        navigation.go("board")


def _show_outcomes(outcomes: list[Outcome]) -> None:
    show_figures({say(outcome.name): outcome.figures for outcome in outcomes})
    rows = [
        {
            tr("Change"): outcome.name,
            tr("Hours to find in peak months"): "\n".join(
                tr(
                    "{month}, {base}: {hours} h",
                    month=month_name(peak.month),
                    base=peak.base,
                    hours=round(-peak.net / 60, 1),
                )
                for peak in outcome.peaks
            )
            or "–",
            tr("Late works"): WorkNames(*(delay.work for delay in outcome.delays if delay.late)) or "–",
        }
        for outcome in outcomes
    ]
    show_table(rows)


def _risk() -> None:
    shown = need_schedule()
    risk = _simulated(shown.key, shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        versions.badge(shown)
        st.caption(
            tr("From {count} runs with uncertain hours and random emergencies, and no replanning.", count=risk.runs)
        )
    deadlines, outages = st.columns(2, gap="medium")
    with deadlines:
        st.subheader(tr("Chance of meeting the deadline"), anchor=False)
        _chances(shown, risk.deadlines, tr("Deadline"))
    with outages:
        st.subheader(tr("Chance that the outage is ready"), anchor=False)
        _chances(shown, risk.outages, tr("Day"))


@st.cache_resource(max_entries=4, show_spinner=False)
def _simulated(key: str, _shown: state.Shown) -> Risk:
    return simulate(_shown.result.case, _shown.result.schedule)


def _chances(shown: state.Shown, chances: tuple[Chance, ...], day: str) -> None:
    works, chance = shown.result.case.problem.works, tr("Chance")
    rows = [
        {
            tr("Work"): WorkNames(c.work),
            chance: f"{int(100 * c.chance)}%",
            day: day_name(c.day),
            tr("Description"): works[c.work].description,
        }
        for c in chances
    ]
    show_table(rows, height=440)
