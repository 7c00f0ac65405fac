"""What tablets send besides reports: remarks, photos and "Seen"."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest
from PIL import Image

from geo_scheduler.actions import field_notes, seeing
from geo_scheduler.server.field.photos import PHOTO_BYTES
from geo_scheduler.server.field.visits import THIS_COMPUTER
from tests.briefed import picture
from tests.serving import ask, eventually
from tests.small_utility import moved, publish

STOP = {"publication": 1, "date": "2041-02-05", "work": "Pole 17", "phase": 1}


@pytest.fixture
def link(site, workspace):
    return f"{site}/field/{workspace.link('Alfa')}/"


def send(link, id="entry-001", **entry):
    return ask(f"{link}reports", json.dumps({"id": id, **STOP, **entry}))


def upload(link, body, id="photo-001", **about):
    return ask(f"{link}photos?{urlencode({'id': id, **STOP, **about})}", body)


def stops(link):
    days = json.loads(ask(f"{link}days.json?tablet=one").text)["days"]
    return {stop["work"]: stop for day in days[:7] for stop in day["stops"]}


def photos(workspace):
    return [photo for note in field_notes.notes_on(workspace, "Pole 17") for photo in note.photos]


def test_remarks_come_back_to_the_page_and_one_left_out_stays(link, workspace):
    site = {"point": [-29.886, -71.244], "metres": None}
    send(link, kind="remarks", arrived=485, note=" Dog\x00\nand cat ", site=site)
    send(link, "entry-002", status="done", done=1450)
    upload(link, picture())
    said = {"arrived": 485, "done": 1450, "note": "Dog \nand cat", "site": site, "photos": 1}
    assert stops(link)["Pole 17"]["said"] == said
    send(link, "entry-003", kind="remarks", arrived=None, note=None, site=None)
    send(link, kind="remarks", arrived=485)
    assert stops(link)["Pole 17"]["said"] == {"done": 1450, "photos": 1}


def test_bad_remarks_are_refused_whole(link, workspace):
    points = ([91, 0], [0], ["1", "2"], [float("nan"), 0], None)
    bad = [
        *({"arrived": minute} for minute in ("08:00", 8.5, True, 10**6)),
        *({"site": {"point": point, "metres": None}} for point in points),
        {"site": {"point": [0, 0], "metres": -1}},
        {"note": "x" * 1001},
        {"note": 7},
        {"arrived": 600, "done": 500},
        {"kind": "track"},
        {"kind": "seen", "publication": "1"},
        {"kind": "remarks", "work": "Bravo's own", "note": "Not ours"},
    ]
    assert [entry for entry in bad if send(link, status="done", **entry).status != 422] == []
    assert (workspace.tables().record.reports, field_notes.notes_on(workspace, "Pole 17")) == ((), [])


def test_a_photo_sent_many_times_at_once_arrives_once_with_nothing_but_its_picture(link, workspace):
    where = Image.Exif()
    where.get_ifd(0x8825)[1] = "S"
    sent = picture(exif=where, comment="a comment") + b"a tail"
    with ThreadPoolExecutor(4) as pool:
        assert {answer.text for answer in pool.map(lambda _: upload(link, sent), range(4))} == {
            '{"received":"photo-001"}'
        }
    (kept,) = photos(workspace)
    assert Image.open(io.BytesIO(kept)).size == (64, 48)
    assert [part for part in (b"Exif", b"a comment", b"a tail") if part in sent and part not in kept] == [
        b"Exif",
        b"a comment",
        b"a tail",
    ]


def test_an_upload_that_is_too_large_or_is_no_picture_is_refused(link, workspace):
    heavy, wide = picture(1000, 1000, quality=95), picture(1281, 8)
    assert len(heavy) > PHOTO_BYTES > len(wide)
    for body in (heavy, wide):
        answer = upload(link, body)
        assert answer.status == 413 and "at most 300 kB, and 1280 pixels" in answer.text
    for body in (b"", b"<svg/>", b"\xff\xd8\xff" + b"x" * 900, picture()[:-700], picture(kind="GIF")):
        answer = upload(link, body)
        assert answer.status == 422 and "not a photo" in answer.text
    for about in ({"work": "Bravo's own"}, {"phase": "one"}, {"publication": "9" * 5000}, {"id": "x"}):
        assert upload(link, picture(), **about).status == 422
    assert photos(workspace) == []


def test_a_fifth_photo_is_refused(link, workspace):
    answers = [upload(link, picture(seed=n), f"photo-00{n}") for n in range(5)]
    assert [answer.status for answer in answers] == [200, 200, 200, 200, 422]
    assert "at most 4 photos" in answers[-1].text and len(photos(workspace)) == 4


def test_marks_stay_until_they_are_seen_and_seeing_an_old_schedule_clears_no_new_mark(link, workspace):
    def marked():
        return [work for work, stop in stops(link).items() if "change" in stop]

    later_meter = moved("Meter 9", 1, 2, "08:30", "11:30")
    publish(workspace, later_meter)
    publish(workspace, moved("Bravo's own", 1, 1, "09:00", "11:00", schedule=later_meter))
    assert (marked(), field_notes.unseen_changes(workspace)) == (["Meter 9"], ["Alfa"])
    publish(workspace, moved("Pole 17", 1, 1, "09:00", "11:00", schedule=later_meter))
    send(link, kind="seen", publication=3)
    assert (marked(), field_notes.unseen_changes(workspace)) == (["Pole 17"], ["Alfa"])
    seeing.note_seen(workspace, "Alfa", 4, "told")
    assert (marked(), field_notes.unseen_changes(workspace)) == (["Pole 17"], [])
    send(link, "entry-002", kind="seen", publication=4)
    assert (marked(), field_notes.unseen_changes(workspace)) == ([], [])


def test_a_later_stop_of_a_job_reported_finished_says_so(link):
    def finished():
        return {
            work["name"]: work["finished"]
            for work in json.loads(ask(f"{link}days.json").text)["works"]
            if "finished" in work
        }

    send(link, work="Feeder 4", status="done", whole_job=True)
    assert finished() == {"Feeder 4": "2041-02-05"}
    send(link, "entry-002", work="Feeder 4", status="done")
    assert finished() == {}


def test_the_supervisors_own_look_is_not_taken_for_a_tablet(link, workspace):
    ask(f"{link}days.json?tablet=one", user_agent="Android")
    (contact,) = eventually(lambda: seeing.contacts_of(workspace, "Alfa"))
    assert contact.kind == THIS_COMPUTER
