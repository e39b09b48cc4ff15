"""Keeping the garbage collector from making the window pause."""

import gc
from functools import partial

from PySide6.QtCore import QObject, QTimer

_owners: list[int] = []


def spare_the_collector(owner: QObject) -> None:
    """While the owner lasts, the garbage collector passes over all that exists now, or once the owner is built.

    A seek or a chart makes thousands of objects, and so sets off full collections, each longer than the work itself.
    """
    gc.freeze()
    QTimer.singleShot(0, owner, lambda: gc.freeze())
    _owners.append(id(owner))
    owner.destroyed.connect(partial(_release, id(owner)))


def collect_cheaply() -> None:
    """Now, while there is little to collect, if the collector is being spared."""
    if _owners:
        gc.collect()


def _release(owner: int, *_: object) -> None:
    _owners.remove(owner)
    if not _owners:
        gc.unfreeze()
