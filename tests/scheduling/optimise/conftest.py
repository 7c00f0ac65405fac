import pytest

from tests.scheduling.optimise.other_process import other_process


@pytest.fixture(scope="session")
def audited():
    """Call a function where the optimiser is compiled with its audit."""
    with other_process(GEO_SCHEDULER_AUDIT="1") as call:
        yield call
