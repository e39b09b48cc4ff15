"""The PDF of an attempt, and that of a trainee's progress."""

import math
from collections.abc import Sequence
from functools import partial

from signalbox.gui.charts.chart import Chart, printed
from signalbox.gui.charts.history import MasteryChart, reactions_chart, scores_chart
from signalbox.gui.charts.trains import GRAPH_KEY, SpeedChart
from signalbox.gui.kit.pdf import Pages, make_pdf
from signalbox.gui.review.comparison_pages import (
    HERS,
    MODEL,
    NONE_GIVEN,
    NONE_NEEDED,
    NOT_A_MISTAKE,
    form_heading,
    form_lines,
    not_compared,
)
from signalbox.gui.review.graph_pages import SPEED_KEY, train_graph
from signalbox.gui.review.recorded_attempt import RecordedAttempt
from signalbox.gui.review.wording import (
    ATTEMPT_HEADINGS,
    MASTERY_KEY,
    REACTIONS_KEY,
    SCORES_KEY,
    attempt_row,
    lessons_passed,
)
from signalbox.i18n import joined, text
from signalbox.records.progress import Progress
from signalbox.training.lesson import Lesson
from signalbox.training.result import UNJUDGED
from signalbox.training.review.mastery import in_order_of_need
from signalbox.training.review.runs import TrainJourney
from signalbox.training.review.timeline import Kind

CHART_PX = 760
MOST_ATTEMPTS_LISTED = 100
RULES_A_CHART = 40


def attempt_pdf(recorded: RecordedAttempt) -> bytes:
    return make_pdf(recorded.entry.name, recorded.entry.station, partial(_write_attempt, recorded))


def progress_pdf(name: str, progress: Progress, course: Sequence[Lesson]) -> bytes:
    return make_pdf(text("Progress"), name, partial(_write_progress, progress, course))


def _speeds(recorded: RecordedAttempt, journey: TrainJourney) -> Chart:
    speeds = SpeedChart(recorded.clock)
    speeds.present(journey)
    return speeds


def _write_attempt(recorded: RecordedAttempt, pages: Pages) -> None:
    account, result = recorded.account, recorded.account.outcome
    pages.heading(recorded.outcome)
    pages.note(recorded.who_and_when)
    for words in filter(None, (account.warning, recorded.entry.unjudged and UNJUDGED)):
        pages.note(words)
    seed = recorded.stored.transcript.setup.seed
    marking = text("Pass mark: {mark}. Seed: {seed}.", mark=recorded.entry.pass_mark, seed=seed)
    pages.note(joined((marking, *recorded.remarks()), " "))
    if result.objectives:
        outcomes = {(True, False): text("Met"), (False, True): text("Excused")}
        rows = [(aim.description, outcomes.get((aim.met, aim.excused), text("Not met"))) for aim in result.objectives]
        pages.table((text("Objectives"), text("Outcome")), rows)
    if mishaps := [(recorded.time_of_day(time_ms), words) for time_ms, words in result.mishaps()]:
        pages.table((text("Time"), text("Hazards and accidents")), mishaps)
    _write_findings(recorded, pages)
    _write_forms(recorded, pages)
    if notes := [(recorded.time_of_day(m.time_ms), m.words) for m in recorded.moments() if m.kind is Kind.NOTE]:
        pages.heading(text("Notes"))
        pages.table((text("Time"), text("Notes")), notes)
    graph = printed(partial(train_graph, account.layout, account.trace), CHART_PX, 300)
    pages.figure(text("Train graph"), graph, GRAPH_KEY)
    given = {pair.train for pair in recorded.compared.forms}
    for journey in account.trace.movements:
        if journey.train in given or any(sample.on_sight for sample in journey.samples):
            speeds = printed(partial(_speeds, recorded, journey), CHART_PX, 170)
            pages.figure(text("Speed of train {train}", train=journey.train), speeds, SPEED_KEY)


def _write_findings(recorded: RecordedAttempt, pages: Pages) -> None:
    pages.heading(text("Findings"))
    if not recorded.keys:
        pages.note(recorded.account.without_findings)
        return
    rows = []
    for index, finding in enumerate(recorded.findings):
        rule, severity = finding.rule, text("overruled") if recorded.overruled(index) else finding.severity.label
        what = joined((finding.message, *recorded.notes_on(index)), " ")
        about = text("{rule} ({severity})", rule=rule.title, severity=severity)
        rows.append((recorded.time_of_day(finding.time_ms), about, what, rule.duty, rule.reason, rule.source))
    headings = text("What happened"), text("What to do"), text("Why it matters"), text("Source")
    pages.table((text("Time"), text("Rule"), *headings), rows)


def _write_forms(recorded: RecordedAttempt, pages: Pages) -> None:
    compared = recorded.compared
    from_ms = math.inf if compared.parting_ms is None else compared.parting_ms
    alone = [moment for moment in recorded.moments() if moment.kind is Kind.FORM and moment.time_ms >= from_ms]
    if compared.forms or alone:
        pages.heading(text("Forms"))
    if compared.forms:
        pages.note(NOT_A_MISTAKE)
        rows: list[tuple[object, ...]] = []
        for pair in compared.forms:
            for index, (hers, model) in enumerate(form_lines(recorded, pair)):
                first = index == 0
                blanks = (
                    (NONE_GIVEN if first and not pair.hers else "—"),
                    (NONE_NEEDED if first and not pair.model else "—"),
                )
                rows.append((form_heading(recorded, pair) if first else "", hers or blanks[0], model or blanks[1]))
        pages.table(("M.40", HERS, MODEL), rows)
    if alone:
        pages.note(not_compared(recorded))
        pages.table((text("Time"), HERS), [(recorded.time_of_day(moment.time_ms), moment.words) for moment in alone])


def _write_progress(progress: Progress, course: Sequence[Lesson], pages: Pages) -> None:
    pages.heading(lessons_passed(progress, course))
    if not progress.entries:
        pages.note(text("No attempts yet"))
        return
    rows = []
    for number, lesson in enumerate(course, 1):
        if (standing := progress.standing(lesson)).attempts:
            best = "" if standing.best_score is None else standing.best_score
            outcome = text("Passed") if standing.passed else text("Not passed")
            rows.append((f"{number}. {lesson.title}", standing.attempts, best, outcome))
    if rows:
        pages.table((text("Lesson"), text("Attempts"), text("Best score"), text("Outcome")), rows)
    pages.figure(text("Scores"), printed(partial(scores_chart, progress.entries), CHART_PX, 190), SCORES_KEY)
    reactions = printed(partial(reactions_chart, progress.entries), CHART_PX, 190)
    pages.figure(text("Reaction times"), reactions, REACTIONS_KEY)
    tried = [known for known in in_order_of_need(progress.rules.values()) if known.kept or known.missed]
    for first in range(0, len(tried), RULES_A_CHART):
        chart = printed(partial(MasteryChart, tried[first : first + RULES_A_CHART]), CHART_PX)
        pages.figure(text("Mastery of each rule"), chart, MASTERY_KEY)
    latest = progress.entries[: -MOST_ATTEMPTS_LISTED - 1 : -1]
    pages.heading(text("Attempts"))
    if len(latest) < len(progress.entries):
        pages.note(text("The latest {count} of {all}.", count=len(latest), all=len(progress.entries)))
    pages.table(ATTEMPT_HEADINGS, [attempt_row(entry) for entry in latest])
