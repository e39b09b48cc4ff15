"""The guides that come with the program, cut into the sections that Help lists."""

import re
from enum import StrEnum
from typing import NamedTuple

from signalbox.i18n import Text, language, text, tr
from signalbox.shipped import shipped_folder


class Guide(StrEnum):
    """Each value names a file in docs/guides."""

    TRAINEE = "trainee-guide"
    INSTRUCTOR = "instructor-guide"

    @property
    def label(self) -> Text:
        return text("Trainee's guide") if self is Guide.TRAINEE else text("Instructor's guide")


class GuideSection(NamedTuple):
    title: str
    markdown: str
    """Its heading included."""


def read_guide(guide: Guide) -> list[GuideSection]:
    """In the language of the moment, or else in English."""
    for name in (f"{guide}.{language()}.md", f"{guide}.md"):
        if (path := shipped_folder("docs") / "guides" / name).is_file():
            return sections_of(path.read_text(encoding="utf-8"))
    return [GuideSection(str(guide.label), tr("This guide is missing from the installation."))]


def sections_of(markdown: str) -> list[GuideSection]:
    sections: list[list[str]] = []
    fenced = False
    for line in markdown.strip().splitlines():
        fenced ^= line.startswith("```")
        if not sections or (not fenced and re.match("##? ", line)):
            sections.append([])
        sections[-1].append(line)
    return [GuideSection(lines[0].lstrip("# ").replace("`", ""), "\n".join(lines)) for lines in sections]
