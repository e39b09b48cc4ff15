"""The rule settings in force, for a window that must go on even if their file is broken."""

from PySide6.QtWidgets import QWidget

from signalbox.authoring.library.in_force import rules_in_force
from signalbox.files.errors import InputError
from signalbox.gui.kit.dialogs import tell
from signalbox.i18n import text
from signalbox.rules.settings import STANDARD, RuleSettings


def rules_to_mark_by(parent: QWidget | None) -> RuleSettings:
    """The parent is told of a fall back on the standard rules. With none, the answer is only to be shown."""
    try:
        return rules_in_force()
    except InputError as error:
        if parent:
            words = text("The standard rules are used until others are put in force in the workshop.")
            tell(parent, text("The rule settings in force cannot be opened"), f"{words}\n\n{error}")
        return STANDARD
