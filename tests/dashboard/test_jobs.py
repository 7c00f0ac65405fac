"""The worker process. These tasks run in it, so this module imports nothing heavy."""

import os
import time

from geo_scheduler.dashboard import jobs
from geo_scheduler.dashboard.jobs import Job
from geo_scheduler.model import Fault, InputError, Text


def chatter(size, *, watch):
    print("noise that must stay out of the pipe", flush=True)
    return os.getpid(), b"x" * size


def count_until_stopped(*, watch):
    while not watch.stopped():
        watch.report(Text("Counting {what}", what="{sheep}"), 0.25)
        time.sleep(0.01)
    return "the best so far"


def never_listen(*, watch):
    watch.report("deaf", 0.25)
    time.sleep(600)


def refuse(*, watch):
    raise InputError([Fault("works.csv", 3, "deadline", "It is empty.", "Give a date.")])


def divide(*, watch):
    return 1 / 0


def die(*, watch):
    os._exit(9)


def ended(job):
    job.wait(120)
    assert not job.running
    return job


def under_way(job):
    while job.running and job.share is None:
        time.sleep(0.01)
    return job


def test_a_task_runs_in_another_process_and_a_large_result_arrives_whole():
    job = ended(Job(chatter, 5_000_000))
    assert job.result[0] != os.getpid()
    assert (job.result[1], job.faults, job.error) == (b"x" * 5_000_000, (), "")


def test_a_job_is_found_again_reports_progress_and_keeps_its_best_when_stopped(tmp_path):
    job = under_way(jobs.start(tmp_path, "count", count_until_stopped))
    assert (job.words.template, job.words, job.share) == ("Counting {what}", "Counting {sheep}", 0.25)
    assert jobs.start(tmp_path, "count", divide) is job
    assert jobs.find(tmp_path / "another", "count") is None
    jobs.forget(tmp_path, "count")  # a running job is never lost
    jobs.find(tmp_path, "count").stop()
    assert ended(job).result == "the best so far"
    job.stop()  # a second press, too late, does no harm
    jobs.forget(tmp_path, "count")
    assert jobs.find(tmp_path, "count") is None


def test_a_task_that_does_not_listen_can_be_abandoned():
    job = under_way(Job(never_listen))
    job.abandon()
    assert (ended(job).result, job.error) == (None, "It was stopped before it had a result.")


def test_bad_input_a_bug_and_a_death_are_told_apart():
    refused, failed, dead = map(ended, [Job(refuse), Job(divide), Job(die)])
    assert ([str(fault) for fault in refused.faults], refused.error) == (
        ["works.csv, row 3, column deadline: It is empty. Give a date."],
        "",
    )
    assert failed.error == "ZeroDivisionError: division by zero"
    assert "ended without a result" in dead.error
