import subprocess

import pytest

from geo_scheduler.cli import main
from geo_scheduler.scheduling import background
from geo_scheduler.scheduling.optimise import first_solution, trial, warm_up
from geo_scheduler.scheduling.optimise.anneal import advance
from tests.builders import case, phase, work


def test_init_starts_the_compiler_and_does_not_wait_for_it(tmp_path, monkeypatch):
    warm_up()  # so that the other process has only to load it
    started, popen = [], subprocess.Popen
    monkeypatch.delenv("GEO_SCHEDULER_WARM_UP")
    monkeypatch.setattr(subprocess, "Popen", lambda *given, **more: started.append(popen(*given, **more)))
    with pytest.raises(SystemExit):
        main(["init", str(tmp_path / "example")])
    (process,) = started
    assert process.returncode is None
    assert process.wait() == 0


def test_a_process_that_cannot_start_is_no_error(monkeypatch, tmp_path):
    monkeypatch.delenv("GEO_SCHEDULER_WARM_UP")
    monkeypatch.setattr(background.sys, "executable", str(tmp_path / "missing"))
    assert background.compile_in_background() is None


def test_a_trial_gives_the_same_before_the_search_is_compiled(monkeypatch):
    given = case(work("A", 12, phase(6, 2), phase(2, shift="morning"), due=-1), days=8)
    warm_up()
    compiled = first_solution(given)
    monkeypatch.setattr(advance, "_compiled", None)
    monkeypatch.setattr(advance, "is_on_disk", lambda search: False)
    monkeypatch.setattr(trial._run, "plain_seconds", 0.0)
    monkeypatch.setattr(trial, "PLAIN_SECONDS", float("inf"))
    assert compiled.pieces
    assert first_solution(given) == compiled
    assert not advance.ready
