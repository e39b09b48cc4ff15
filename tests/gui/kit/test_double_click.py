from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from signalbox.interlocking.commands import PressRoute


def double_click(trainee, point):
    """At the window, as the system would, so that each click goes to whatever is under it by then."""
    QTest.mouseDClick(trainee.window.windowHandle(), Qt.MouseButton.LeftButton, pos=point)
    trainee.settle()


def middle(widget):
    return widget.mapTo(widget.window(), widget.rect().center())


def test_the_second_click_on_a_lesson_does_not_press_the_route_button_that_comes_under_it(trainee):
    trainee.open_lesson("first-arrival", start=False, mode=None)
    control, point, _ = trainee.desk.banco.locate(PressRoute("1-I"))
    point = control.mapTo(trainee.window, point)
    trainee.click(trainee.desk.home)
    card = trainee.window.start.cards["first-arrival"]
    card.setParent(trainee.window.start)
    card.move(point - card.rect().center())
    card.show()
    double_click(trainee, point)
    assert trainee.attempt.log == []
    double_click(trainee, point)
    assert trainee.attempt.log


def test_a_double_click_opens_one_editor(trainee):
    trainee.window.open_workshop()
    trainee.settle()
    double_click(trainee, middle(trainee.window.workshop.stations.new))
    (editor,) = trainee.window.editors.open
    trainee.qtbot.addWidget(editor)
