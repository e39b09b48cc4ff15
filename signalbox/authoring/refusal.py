"""How any editor says no."""

from signalbox.i18n import Text


class Refused(Exception):
    """An edit that cannot be made. The document stays as it was."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason.template)
        self.reason = reason
