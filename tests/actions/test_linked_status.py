"""A link that is added after publishing shows in the status at once."""

from tests.actions.office import Office, job


def test_a_new_link_that_the_published_days_break_asks_for_a_replan(tmp_path):
    office = Office(tmp_path, job("Poles", 7, due=0), job("Pruning", 7, due=4), teams=("T1",))
    office.publish()
    assert office.state("Poles") == "scheduled"
    office.send(job("Poles", 7, due=0, after="Pruning"))
    assert office.state("Poles") == "blocked"
    assert "Its days no longer hold" in office.states()["Poles"].reason
