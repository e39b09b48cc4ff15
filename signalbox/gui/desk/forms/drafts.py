"""Half-filled forms, kept for when an attempt is resumed. They are no actions, so its record does not hold them."""

from contextlib import suppress

from pydantic import BaseModel, ValidationError

from signalbox.home import home_folder
from signalbox.railway.orders import OrderKind
from signalbox.training.attempt import Attempt

FILE_NAME = "half-filled-forms.json"


class ItemDraft(BaseModel):
    ticked: bool = False
    writing: str = ""
    chosen: list[str] = []


class SheetDraft(BaseModel):
    place: str | None
    train: str | None
    items: dict[OrderKind, ItemDraft]


class _Kept(BaseModel):
    attempt: str
    sheets: dict[str, SheetDraft]


class Drafts:
    """Those of the attempt that last had any. A file that cannot be read or written only loses them."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt, self._path = attempt, home_folder() / FILE_NAME
        self._kept: _Kept | None = None

    def recall(self) -> dict[str, SheetDraft]:
        """By the name of their edition."""
        with suppress(OSError, ValidationError):
            if (
                self._attempt.log
                and (kept := _Kept.model_validate_json(self._path.read_bytes())).attempt == self._mark()
            ):
                self._kept = kept
        return self._kept.sheets if self._kept else {}

    def keep(self, sheets: dict[str, SheetDraft]) -> None:
        # An attempt with no action is never resumed.
        kept = _Kept(attempt=self._mark(), sheets=sheets) if sheets and self._attempt.log else None
        if kept != self._kept:
            self._kept = kept
            with suppress(OSError):
                if kept:
                    self._path.parent.mkdir(parents=True, exist_ok=True)
                    self._path.write_text(kept.model_dump_json(), encoding="utf-8")
                else:
                    self._path.unlink()

    def _mark(self) -> str:
        """The millisecond of its last action tells it from other attempts at the same lesson."""
        attempt = self._attempt
        return f"{(attempt.lesson or attempt.layout).id} {attempt.seed} {len(attempt.log)} {attempt.log[-1][0]}"
