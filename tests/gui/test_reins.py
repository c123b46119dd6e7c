"""Holding a search while the window draws."""

from threading import Thread

from nwfs_gui.solving import worker
from nwfs_gui.solving.worker import Reins


def test_a_held_search_waits_until_it_is_released_or_stopped(monkeypatch):
    monkeypatch.setattr(worker, "_LONGEST_PAUSE_SECONDS", 60)
    for action, cancelled in ((Reins.release, False), (Reins.set, True)):
        reins, answers = Reins(), []
        reins.hold()
        search = Thread(target=lambda: answers.append(reins.is_set()))  # noqa: B023
        search.start()
        search.join(0.05)
        assert answers == []
        action(reins)
        search.join()
        assert answers == [cancelled]


def test_a_search_that_is_never_released_goes_on():
    reins = Reins()
    reins.hold()
    assert not reins.is_set()
