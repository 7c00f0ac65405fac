import os
import sys

import pytest
from hypothesis import settings

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")

os.environ["GEO_SCHEDULER_NOW"] = "2026-12-21T05:00Z"  # so that no test depends on when it is run
os.environ["GEO_SCHEDULER_WARM_UP"] = "0"  # so that no process outlives its test


@pytest.fixture(scope="session", autouse=True)
def own_folders(tmp_path_factory):
    """Keep the disk cache and the example's workspace out of the user's folders."""
    os.environ["GEO_SCHEDULER_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["GEO_SCHEDULER_DATA"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as `__main__`, which a process spawned later would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
