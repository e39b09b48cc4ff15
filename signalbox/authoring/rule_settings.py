"""Writing a school's rule settings, in a new file or over one whose comments are to stay."""

from pathlib import Path

from signalbox.authoring.lesson.changing import built
from signalbox.authoring.lesson.keys import Written, written
from signalbox.authoring.lesson.rewriting import as_text, rewritten
from signalbox.authoring.library.folders import LibraryFolder
from signalbox.authoring.refusal import Refused
from signalbox.files.errors import InputError
from signalbox.files.reading import read_text
from signalbox.files.toml_file import TomlFile
from signalbox.files.writing import write_whole
from signalbox.i18n import text
from signalbox.rules.catalogue import RULES
from signalbox.rules.settings import NEWEST_FORMAT, RuleSettings, RulesFile, parse_rule_settings


def save_rule_settings(settings: RuleSettings, path: Path | None = None) -> Path:
    """With no path, to a new file of hers. Raises Refused."""
    after = _as_written(settings)
    built(RulesFile, after)
    path = path or LibraryFolder.RULES.free_path(settings.name)
    try:
        old = TomlFile(str(path), read_text(path)).content
        content = rewritten(old, _read(old), after, _read)
    except InputError:
        content = as_text(after)
    try:
        write_whole(path, content.encode())
    except OSError as error:
        raise Refused(text("{file} was not saved: {why}", file=path, why=error.strerror)) from error
    return path


def _read(content: str) -> Written:
    return _as_written(parse_rule_settings(content))


def _as_written(settings: RuleSettings) -> Written:
    changes = {
        "off": [rule for rule in RULES if rule in settings.off],
        "severities": {rule: severity.value for rule, severity in settings.severities.items()},
        "figures": written(settings.figures),
    }
    return {"format": NEWEST_FORMAT, "name": settings.name.strip()} | {k: v for k, v in changes.items() if v}
