import pytest

from geo_scheduler.dashboard import jobs, progress


@pytest.fixture
def at_once(monkeypatch):
    """Run jobs here and now, briefly, and give the list of their results. The worker process has tests of its own."""
    done = []
    monkeypatch.setattr(progress, "MENDING_SECONDS", 0.3)
    monkeypatch.setattr(jobs, "start", lambda path, name, function, /, *args, **kw: done.append(function(*args, **kw)))
    return done
