"""Why a class keeps a command, the trainee's or the instructor's, out of a desk's log."""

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
class NoWorkInHand:
    @property
    def message(self) -> Text:
        return text("This desk has no work in hand.")


@dataclass(frozen=True, slots=True)
class TooManyOrders:
    most: int

    @property
    def message(self) -> Text:
        return text("One attempt takes at most {most} of the instructor's commands.", most=self.most)


@dataclass(frozen=True, slots=True)
class Unsendable:
    """The other end could not read the command back from its script line."""

    why: Text | None = None

    @property
    def message(self) -> Text:
        return self.why or text("That cannot be sent as it is written.")
