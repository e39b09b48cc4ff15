"""Why a desk in a class keeps a command out of its log."""

from dataclasses import dataclass

from signalbox.i18n import Text, text


@dataclass(frozen=True, slots=True)
class SceneIsTheInstructors:
    @property
    def message(self) -> Text:
        return text("In a class, only the instructor sets the scene.")


@dataclass(frozen=True, slots=True)
class TooManyActions:
    @property
    def message(self) -> Text:
        return text("This attempt has as many actions as a class allows. Press Finish.")


@dataclass(frozen=True, slots=True)
class Unsendable:
    """The console could not read the command back from its script line."""

    why: Text | None = None

    @property
    def message(self) -> Text:
        return self.why or text("That cannot be sent as it is written.")
