"""The one translation mechanism: English templates in the source, gettext catalogues in assets/locale."""

import locale
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import polib  # type: ignore[import-untyped]

from signalbox.shipped import shipped_folder

LANGUAGES = {"it": "Italiano", "en": "English"}
_chosen: str | None = None


def system_language() -> str:
    names = (os.environ.get(variable) for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "it" if name.lower().startswith("it") else "en"


def language() -> str:
    return _chosen or system_language()


def set_language(code: str | None) -> None:
    """Choose the display language, or with None follow the system's."""
    global _chosen
    _chosen = code


@cache
def _catalogue(code: str) -> dict[str, str]:
    files = sorted((shipped_folder("assets") / "locale" / code).glob("*.po"))
    entries = (entry for file in files for entry in polib.pofile(str(file), encoding="utf-8").translated_entries())
    return {entry.msgid: entry.msgstr for entry in entries}


def _render(code: str, template: str, values: dict[str, object]) -> str:
    return (template if code == "en" else _catalogue(code).get(template, template)).format(**values)


@dataclass(frozen=True, slots=True)
class Text:
    """A message kept as data, so that `str()` gives it in the language of the moment it is shown."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def __str__(self) -> str:
        return self.rendered(language())

    def rendered(self, code: str) -> str:
        values = {name: _in(code, value) for name, value in self.values}
        return _render(code, self.template, values)


@dataclass(frozen=True, slots=True)
class Joined:
    """Several messages shown as one."""

    parts: tuple[object, ...]
    separator: str

    def __str__(self) -> str:
        return self.rendered(language())

    def rendered(self, code: str) -> str:
        return self.separator.join(str(_in(code, part)) for part in self.parts)


@dataclass(frozen=True, slots=True)
class Prose:
    """An author's own text, in one language or both."""

    it: str = ""
    en: str = ""

    def __str__(self) -> str:
        return self.rendered(language())

    def rendered(self, code: str) -> str:
        return (self.it or self.en) if code == "it" else (self.en or self.it)


def _in(code: str, value: object) -> object:
    return value.rendered(code) if isinstance(value, Text | Joined | Prose) else value


def text(template: str, /, **values: object) -> Text:
    """A message to translate when it is shown. The template is a literal, with `{name}` blanks."""
    return Text(template, tuple(values.items()))


def tr(template: str, /, **values: object) -> str:
    """A message translated now."""
    return _render(language(), template, values)


def in_each_language(message: Text) -> dict[str, str]:
    """For a file that is to carry both."""
    return {code: message.rendered(code) for code in LANGUAGES}


def joined(parts: Iterable[object], separator: str = ", ") -> Joined:
    return Joined(tuple(parts), separator)
