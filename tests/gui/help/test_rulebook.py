from PySide6.QtWidgets import QPushButton

from signalbox.gui.help.articles import glossary, rule_articles, search
from signalbox.gui.help.rulebook_window import ReferenceWindow
from signalbox.i18n import set_language
from signalbox.rules.catalogue import RULES


def test_every_rule_is_listed_and_says_if_it_rests_on_practice(trainee):
    trainee.click(trainee.window.start.rulebook)
    window = trainee.dialog(ReferenceWindow)
    for rule in RULES.values():
        window.show_rule(rule.id)
        trainee.settle()
        page = trainee.reads(window.page)
        assert str(rule.duty) in page and str(rule.source) in page
        assert ("rests on practice" in page) == (rule.partly_practice or not rule.articles)


def test_every_term_is_in_both_languages_and_leads_to_real_rules():
    assert len(glossary()) >= 60
    for term in glossary():
        ((_, meaning),) = term.parts
        assert meaning.it and meaning.en and meaning.it != meaning.en
        assert set(term.rules) <= set(RULES)


def test_a_search_ignores_case_and_accents_and_puts_titles_first():
    set_language("it")
    assert search(glossary(), "GRAVITA")[0].id == "manovra a gravità"
    assert search(glossary(), "vista marcia")[0].id == "marcia a vista"
    assert "not-early" in [article.id for article in search(rule_articles(), "rct 6.1")]


def test_a_search_turns_to_where_there_is_a_match_and_a_term_leads_to_its_rule(trainee):
    trainee.practise("campolieto")
    trainee.click(trainee.desk.rulebook)
    window = trainee.dialog(ReferenceWindow)
    trainee.write(window.query, "(zz*")
    trainee.settle()
    assert trainee.reads(window.page) == "Nothing matches."
    trainee.write(window.query, "marmotta")
    trainee.settle()
    assert window.index.article.id == "segnale basso"
    trainee.click(window.page.findChild(QPushButton))
    assert window.index.article.id == "shunt-past-signal"


def test_a_finding_opens_its_rule(trainee):
    trainee.open_lesson("occupied-circuit")
    trainee.skip()
    trainee.arrange("m40 4107 pass=1")
    card = trainee.turn_to(trainee.desk.side.findings).cards[-1]
    trainee.click(card.rulebook)
    assert trainee.dialog(ReferenceWindow).index.article.rule is card.finding.rule
