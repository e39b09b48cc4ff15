"""Faults to plant in the marking, and the search for them."""

from dataclasses import replace
from functools import cache, partial

import pytest

from signalbox.audit.rounds import Round, RoundPlayer
from signalbox.audit.shrinking import Shrinker
from signalbox.railway.field.traffic import RollingStock
from signalbox.railway.shunting.shunt import Permit
from signalbox.railway.trains.driver import Driver, Means
from signalbox.rules import conditions, watch
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.conditions import clear
from signalbox.training import causes, result
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson

ROUND, MOST_ROUNDS = 250, 16
lesson_named = cache(load_lesson)


def found(lesson, plant):
    """The first flaw that the audit meets with the fault planted, and that is gone without it; and the runs it took."""
    start, runs = partial(Attempt, lesson_named(lesson)), 0
    for salt in range(MOST_ROUNDS):
        with pytest.MonkeyPatch.context() as patch:
            plant(patch)
            search = _Search(RoundPlayer(start, Round(0, salt, ROUND)), Shrinker(start, lambda: False), patch, plant)
            runs += search.player.play(search.is_over).runs
            if search.is_over():
                return search.flaw, runs
    return None, runs


class _Search:
    def __init__(self, player, shrinker, patch, plant):
        self.player, self.flaw = player, None
        self._shrinker, self._patch, self._plant, self._tried = shrinker, patch, plant, set()

    def is_over(self):
        for flaw in self.player.catch.flaws.values():
            if self.flaw is None and flaw not in self._tried:
                self._tried.add(flaw)
                self._patch.undo()
                there_anyway = self._shrinker.shown(flaw)
                self._plant(self._patch)
                self.flaw = None if there_anyway else self._shrinker.shown(flaw)
        return self.flaw is not None


def without(name):
    def plant(patch):
        for table in ("OVER_A_ROUTE", "OVER_A_SHUNT"):
            patch.setattr(conditions, table, [kept for kept in getattr(conditions, table) if kept.__name__ != name])

    return plant


def _unjudged(patch, overlooked):
    def lapses_of(standpoint, authority):
        return () if overlooked(standpoint, authority) else conditions.lapses_of(standpoint, authority)

    patch.setattr(watch, "lapses_of", lapses_of)


def judged_only_when_given(patch):
    _unjudged(patch, lambda standpoint, authority: authority.given_ms < standpoint.desk.now_ms)


def resume_is_not_judged(patch):
    _unjudged(patch, lambda _, a: isinstance(a, ShuntAuthority) and a.go_ahead.permit is Permit.RESUMED)


def a_word_is_not_judged(patch):
    _unjudged(patch, lambda _, a: isinstance(a, RouteAuthority) and a.means is Means.WORD)


def avanzamento_is_not_judged(patch):
    _unjudged(patch, lambda _, a: isinstance(a, RouteAuthority) and a.means is Means.CALLING_ON)


def the_extent_is_only_the_path(patch):
    obstacles = clear._obstacles
    patch.setattr(clear, "_obstacles", lambda *args: (found for found in obstacles(*args) if found[2]))


def grace_for_what_she_broke_herself(patch):
    begin = watch.LapseWatch._begin

    def excused(self, authority, lapse, new, own_doing):
        watched = begin(self, authority, lapse, new, own_doing)
        self._excuse(authority, watched)
        return watched

    patch.setattr(watch.LapseWatch, "_begin", excused)


def a_clamp_once_on_is_on_for_good(patch):
    def lapses_of(standpoint, authority):
        desk = standpoint.desk
        desk.ever_clamped = getattr(desk, "ever_clamped", False) or bool(desk.clamps)
        stale = ("points-secured", "route-prepared") if desk.ever_clamped else ()
        return [lapse for lapse in conditions.lapses_of(standpoint, authority) if lapse.rule not in stale]

    patch.setattr(watch, "lapses_of", lapses_of)


def the_driver_forgets_an_early_order(patch):
    permission = Driver.permission

    def forgetful(self, post, in_sight):
        granted = permission(self, post, in_sight)
        early = granted and post.signal and post.signal.id in self.orders.from_afar
        return replace(granted, on_sight=False) if early else granted

    patch.setattr(Driver, "permission", forgetful)


def a_second_form_comes_too_late(patch):
    def lapses_of(standpoint, authority):
        return [replace(lapse, takes_an_order=False) for lapse in conditions.lapses_of(standpoint, authority)]

    patch.setattr(watch, "lapses_of", lapses_of)


def a_hazard_fails_nobody(patch):
    patch.setattr(result.Result, "debits", property(lambda self: ()))


def any_hazard_is_a_hidden_fault(patch):
    without("shut_for_a_shunt")(patch)
    patch.setattr(causes, "_unforeseeable", lambda *_: True)


def a_derailment_crashes(patch):
    patch.setattr(RollingStock, "_derail", lambda *_: 1 / 0)
