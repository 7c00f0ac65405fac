import asyncio
from concurrent.futures import ThreadPoolExecutor

from geo_scheduler.server.field import turns


def run(story):
    with ThreadPoolExecutor(1) as pool:  # the browser tests may have a loop running in this thread
        return pool.submit(asyncio.run, story()).result()


def test_waiting_reports_go_before_a_tablet_that_only_reads(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_COURTESY", 600)
    queue, answered = turns.Turns(), []

    async def ask(turn, name):
        async with turn():
            await asyncio.sleep(0)
            answered.append(name)

    async def story():
        await asyncio.gather(ask(queue.to_report, "first"), ask(queue.to_read, "days"), ask(queue.to_report, "second"))

    run(story)
    assert answered == ["first", "second", "days"]


def test_a_report_that_is_held_up_does_not_keep_the_days_from_anyone(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_COURTESY", 0.01)
    queue = turns.Turns()

    async def read():
        async with queue.to_read():
            return "days"

    async def story():
        async with queue.to_report():
            return await asyncio.wait_for(read(), 60)

    assert run(story) == "days"
