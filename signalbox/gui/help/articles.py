"""The rules and the glossary as articles that can be searched."""

import tomllib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from signalbox.i18n import Prose, joined, text
from signalbox.rules.catalogue import RULES, Rule
from signalbox.shipped import shipped_folder

_PRACTICE = text("This rests on practice, not on a regulation that we could consult. Your railway may differ.")
_PARTLY_PRACTICE = text("Part of this rests on practice, not on a regulation that we could consult.")


@dataclass(frozen=True, slots=True)
class Article:
    id: str
    title: object
    parts: tuple[tuple[object, object], ...]
    """Each with its caption."""
    caveat: object = ""
    rule: Rule | None = None
    rules: tuple[str, ...] = ()
    """The rules in which a term matters."""


@cache
def rule_articles() -> tuple[Article, ...]:
    return tuple(map(_of_rule, RULES.values()))


@cache
def glossary() -> tuple[Article, ...]:
    terms = tomllib.loads((shipped_folder("assets") / "glossary.toml").read_text(encoding="utf-8"))
    return tuple(
        Article(
            term,
            Prose(term, f"{term} ({entry['english']})"),
            ((text("Meaning"), Prose(entry["it"], entry["en"])),),
            _PRACTICE if entry.get("practice") else _PARTLY_PRACTICE if entry.get("partly_practice") else "",
            rules=tuple(entry.get("rules", ())),
        )
        for term, entry in sorted(terms.items(), key=lambda pair: _plain(pair[0]))
    )


def search(articles: Iterable[Article], query: str) -> list[Article]:
    """Those with every word of the query, whatever its case and accents. A match in the title comes first."""
    words = _plain(query).split()

    def has_all(*fields: object) -> bool:
        content = _plain(joined(fields, " "))
        return all(word in content for word in words)

    found = [each for each in articles if has_all(each.id, each.title, *(content for _, content in each.parts))]
    return sorted(found, key=lambda article: not has_all(article.id, article.title))


def _of_rule(rule: Rule) -> Article:
    parts = (text("What to do"), rule.duty), (text("Why it matters"), rule.reason), (text("Source"), rule.source)
    caveat = _PRACTICE if not rule.articles else _PARTLY_PRACTICE if rule.partly_practice else ""
    return Article(rule.id, rule.title, parts, caveat, rule)


def _plain(words: object) -> str:
    letters = unicodedata.normalize("NFKD", str(words).casefold().replace("\u2019", "'"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
