"""Each level crossing is shut to the road until the movement is clear of it (RCT 4.9, TU 6.3)."""

import math
from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.field.motion import TINY
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId


def shut_for_a_train(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """Or the driver has the order to run on sight at it."""
    desk, train = standpoint.desk, authority.train
    if authority.for_a_shunt or not (authority.extent.crossings and authority.live):
        return
    tail_m = authority.head_m(desk.now_ms) - train.body.length_m if train and authority.entered else -math.inf
    for crossing, at_m in authority.extent.crossings:
        if at_m <= tail_m or desk.crossing_shut(crossing) or (train and train.careful_at(crossing)):
            continue
        if authority.inherited and desk.crossing_closing(crossing):
            continue
        message = text(
            "Train {train} was sent over level crossing {crossing}, which was not proved shut, "
            "with no order to run on sight at it.",
            train=authority.name,
            crossing=crossing,
        )
        opened = text(
            "Level crossing {crossing} was opened to the road in front of {name}, or under it.",
            crossing=crossing,
            name=authority.name,
        )
        yield Lapse(
            RuleId.CROSSING_CLOSED,
            crossing,
            message,
            Due.AT_THE_SIGNAL if train is None else Due.NOW if authority.withdrawn else Due.AS_GIVEN,
            about=(authority.about, crossing),
            item=Item(ItemKind.CROSSING, crossing),
            takes_an_order=True,
            if_undone=(RuleId.CROSSING_CLOSED, opened) if authority.by_hand or authority.entered else None,
        )


def shut_for_a_shunt(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    """The barriers may come down after the move is authorised, so long as they are down when it gets there."""
    desk, shunt = standpoint.desk, authority.shunt
    if not desk.plan.crossings:
        return
    on_the_road = {
        crossing.id
        for span, low_m, high_m in shunt.rake.covers(desk.now_ms)
        for crossing, at_m in desk.plan.crossings_on(span.edge)
        if low_m < at_m <= high_m + TINY and not shunt.rake.at_rest
    }
    for number, stage in enumerate(authority.stages):
        for crossing, _ in (found for edge in stage.run.edges for found in desk.plan.crossings_on(edge)):
            if not desk.crossing_shut(crossing.id):
                message = text(
                    "Manovra {shunt} was on level crossing {crossing} with the road open.",
                    shunt=shunt.name,
                    crossing=crossing.id,
                )
                yield Lapse(
                    RuleId.CROSSING_CLOSED,
                    crossing.id,
                    message,
                    Due.NOW if crossing.id in on_the_road else Due.LATER,
                    about=(authority.about, crossing.id),
                    past_help=number == 0 and shunt.driving is not None,
                )
