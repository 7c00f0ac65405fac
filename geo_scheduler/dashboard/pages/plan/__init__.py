"""Plan: the months ahead, the teams' workload, materials, what-ifs, how the months went, and what they teach."""

from ...widgets import heading, open_tab
from ...words import tr
from . import history, lessons, materials, months, what_if, workload


def show() -> None:
    heading(tr("Plan"))
    views = {
        tr("Months"): months.show,
        tr("Workload"): workload.show,
        tr("Materials"): materials.show,
        tr("What if"): what_if.show,
        tr("History"): history.show,
        tr("Learning"): lessons.show,
    }
    with open_tab("plan", views) as view:
        view()
