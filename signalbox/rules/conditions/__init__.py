"""What must hold over an authority for as long as it lasts (TU 3.3.2). A rule's id names the condition that broke."""

from collections.abc import Callable, Iterable, Iterator

from signalbox.rules.authority import Authority, RouteAuthority, ShuntAuthority
from signalbox.rules.conditions import (
    clear,
    compatible,
    crossings,
    line,
    obstacles,
    points,
    requests,
    safeguards,
    sight,
)
from signalbox.rules.lapse import Lapse, Standpoint

OVER_A_ROUTE: list[Callable[[Standpoint, RouteAuthority], Iterable[Lapse]]] = [
    points.path_exists,
    points.path_is_unchangeable,
    sight.marcia_a_vista,
    clear.path_is_clear,
    clear.holder_is_first,
    obstacles.nothing_in_a_train_s_way,
    obstacles.told_of_slowdowns,
    compatible.with_other_trains,
    line.via_libera,
    line.block_section,
    line.right_way,
    crossings.shut_for_a_train,
    safeguards.points_have_safeguards,
    requests.signal_cleared_afresh,
]
OVER_A_SHUNT: list[Callable[[Standpoint, ShuntAuthority], Iterable[Lapse]]] = [
    compatible.shunt_with_trains,
    compatible.shunt_with_shunts,
    points.still_in_front_of_a_shunt,
    crossings.shut_for_a_shunt,
    obstacles.nothing_in_a_shunt_s_way,
    line.protected_from_the_line,
    requests.not_back_over_trailed_points,
    requests.may_run_loose,
    requests.has_its_conditions,
]


def lapses_of(standpoint: Standpoint, authority: Authority) -> Iterator[Lapse]:
    if isinstance(authority, RouteAuthority):
        for over_a_route in OVER_A_ROUTE:
            yield from over_a_route(standpoint, authority)
    elif isinstance(authority, ShuntAuthority):
        for over_a_shunt in OVER_A_SHUNT:
            yield from over_a_shunt(standpoint, authority)
