"""A test fails if it leaves widgets behind. conftest.py takes these hooks for every test of the window."""

import gc

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QPushButton, QToolButton
from shiboken6 import delete, isValid

# Qt makes one of each for the whole program, and keeps it.
QTS_OWN = {"QTipLabel"}
WAS_SHOWN = Qt.WidgetAttribute.WA_WState_ExplicitShowHide


def _let_deletions_happen():
    for _ in range(2):
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _windows():
    return [each for each in QApplication.topLevelWidgets() if each.metaObject().className() not in QTS_OWN]


def _kept_for_next_time(popup):
    owner = popup.parentWidget()
    if any(held is popup for held in vars(owner).values()):
        return True
    if isinstance(owner, QPushButton | QToolButton):
        return owner.menu() is popup
    return isinstance(popup, QMenu) and popup.menuAction() in owner.actions()


def closed_but_kept():
    """Dialogs and menus that were used once. They would pile up for as long as their window is open."""
    popups = (each for each in _windows() if isinstance(each, QDialog | QMenu) and each.parentWidget())
    closed = (each for each in popups if each.isHidden() and each.testAttribute(WAS_SHOWN))
    return [each for each in closed if not _kept_for_next_time(each)]


def left_over():
    """What nothing owns, and yet is still there when the test's own windows are gone."""
    if _windows():
        gc.collect()
        _let_deletions_happen()
    return [each for each in _windows() if each.parentWidget() is None]


def _fail_on(find, complaint):
    if QApplication.instance():
        _let_deletions_happen()
        if leaked := find():
            names = sorted(type(each).__name__ for each in leaked)
            # So that the next test is not blamed for them.
            for each in leaked:
                if isValid(each):
                    delete(each)
            pytest.fail(f"{complaint}: {', '.join(names)}", pytrace=False)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    outcome = yield
    _fail_on(closed_but_kept, "Closed but never deleted")
    return outcome


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_teardown():
    outcome = yield
    _fail_on(left_over, "Leaked widgets")
    return outcome
