"""What axe-core finds wrong with a page, for those who use a keyboard or a screen reader."""

import pytest

Axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe

GRAVE = ("serious", "critical")
# Our own components and markup. Streamlit's widgets are not ours to mend.
OURS = '[data-testid="stBidiComponentIsolated"], [data-testid="stBidiComponentRegular"], [data-testid="stHtml"]'


def serious_faults(page):
    """Return the grave faults in what we draw: in the dashboard our own parts, and elsewhere the whole page."""
    is_dashboard = page.get_by_test_id("stApp").count() > 0
    found = Axe().run(page, context={"include": [OURS]} if is_dashboard else None).response
    assert found["passes"], "axe-core found nothing to look at"
    return [
        f"{fault['id']}: {node['html'][:160]} {node['failureSummary']}"
        for fault in found["violations"]
        if fault["impact"] in GRAVE
        for node in fault["nodes"]
    ]
