from pathlib import Path

from signalbox.classroom.pairing import shown_code
from signalbox.classroom.pupil import Attention
from signalbox.layout.model.items import Item, ItemKind
from signalbox.records.store import Store
from signalbox.training.modes import Mode
from tests.classroom import processes


def test_a_lost_detection_is_injected_and_her_answer_is_marked_on_the_console(instructor, tmp_path):
    """Two real windows in two processes, with TLS on loopback between them."""
    window = instructor.window
    assert window.poster.isVisible() and window.poster.code.text() == shown_code(window.host.roll.code)
    projected = window.poster.address.text(), window.poster.code.text().lower()
    script = Path(processes.__file__).with_name("trainee_process.py")
    ada = processes.Process(tmp_path / "ada", script, *projected, "Ada D'Amico")

    def until(condition):
        instructor.until(lambda: condition() or ada.process.poll() is not None)
        assert condition()

    try:
        until(lambda: instructor.pupils)
        (pupil,) = instructor.pupils
        instructor.assign("first-arrival", Mode.PRACTICE)
        instructor.enlarge(pupil)
        instructor.click_item(Item(ItemKind.POINTS, "01"), "Lasting fault", "blades are sound")
        instructor.click(window.to_wall)
        tile = window.wall.tiles[pupil]
        until(lambda: tile.summary.attention == (Attention.HAND, Attention.CRITICAL))
        assert (tile.summary.name, tile.summary.score) == ("Ada D'Amico", "0")
        closeup = instructor.enlarge(pupil)
        assert "points-secured" in [card.finding.rule.id for card in closeup.findings.cards]

        instructor.click(instructor.controls.end)
        instructor.answer("End")
        until(lambda: pupil.work.closed and ada.events("finished"))
        assert "0/100" in ada.events("finished")[0]["shown"].split("\n")
        card = next(card for card in closeup.findings.cards if card.finding.rule.id == "points-secured")
        instructor.click(card.overrule)
        instructor.reply("I told her that they were clamped")
        until(lambda: ada.events("ruled"))
        assert f"{pupil.work.score}/100" in ada.events("ruled")[0]["shown"].split("\n")
        assert "overruled" in ada.events("ruled")[0]["shown"].split("\n")

        window.close_class()
        instructor.until(lambda: ada.process.poll() is not None)
        assert ada.process.returncode == 0
    finally:
        ada.kill()
    with Store() as ours, Store(tmp_path / "ada" / "records.sqlite") as hers:
        (our_entry,), (her_entry,) = ours.entries(), hers.entries()
        assert ours.transcript(our_entry.id) == hers.transcript(her_entry.id)
        assert (our_entry.assessed_score, our_entry.score) == (0, her_entry.score)
