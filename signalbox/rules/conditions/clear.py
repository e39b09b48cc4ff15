"""The path is clear: its track, the traverse limite of its points, its zona di uscita and its block section."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.track import Diamond, Edge, Points
from signalbox.railway.field.rake import Rake
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.trains.driver import Means
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority
from signalbox.rules.lapse import Lapse, Standpoint
from signalbox.rules.rule import RuleId


def path_is_clear(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """A shunt runs on sight, and may be sent up to vehicles. A block section's trains come under via libera."""
    desk, extent = standpoint.desk, authority.extent
    if authority.for_a_shunt or not authority.live:
        return
    # What has an authority of its own is judged by whether the two are compatible.
    moving = {other.rake for other in standpoint.standing.routes if other.entered}
    moving |= {other.rake for other in standpoint.standing.shunts if other.stages}
    for rake, edge, on_the_path in _obstacles(desk, authority):
        circuit = desk.plan.circuit(edge)
        on_the_line = extent.index.get(edge, -1) >= extent.line_from
        train_on_the_line = on_the_line and isinstance(rake.crew, Train)
        if rake is authority.rake or (train_on_the_line and any(span.edge == edge for span in rake.body)):
            continue
        values = {"train": authority.name, "circuit": circuit}
        if train_on_the_line and (line := authority.route.line):
            station = desk.table.lines[line].neighbour
            message = text(
                "Train {train} was sent toward {station}, against train {other}.",
                station=station,
                other=rake.name,
                **values,
            )
            yield Lapse(RuleId.LINE_CLEAR, rake, message, about=(authority.holder, line))
            continue
        if rake in moving and not (on_the_path and authority.by_hand and authority.given_ms == desk.now_ms):
            continue
        if not rake.name:
            told = desk.reports.obstructed[circuit]
            message = text(
                "Train {train} held an authority over circuit {circuit}, where vehicles had been reported "
                "({source}, {time}).",
                source=told.source,
                time=desk.clock.time_of_day(told.time_ms, seconds=False),
                **values,
            )
        elif on_the_path:
            message = text(
                "Train {train} was sent onto circuit {circuit}, where {other} stood.", other=rake.name, **values
            )
        else:
            message = text(
                "Train {train} was sent past {other}, which stood foul of its route or in its zona di uscita, "
                "at circuit {circuit}.",
                other=rake.name,
                **values,
            )
        yield Lapse(RuleId.TRACK_CLEAR, rake, message)


def holder_is_first(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """An order runs from where its train really stands, so nobody else may have that signal to pass first."""
    train = authority.train
    if train and authority.means is Means.FORM and not (authority.entered or authority.withdrawn):
        queue = standpoint.desk.trains_before(authority.origin)
        if train in queue[1:]:
            message = text(
                "Train {train} was authorised past {place} while train {other} was still ahead of it.",
                train=train.number,
                place=authority.place,
                other=queue[0].number,
            )
            yield Lapse(RuleId.TRACK_CLEAR, queue[0], message)


def _obstacles(desk: Knowledge, authority: RouteAuthority) -> Iterator[tuple[Rake, Edge, bool]]:
    """Each with where it is, and whether that is on the path itself."""
    extent, route, head = authority.extent, authority.route, authority.head
    if not desk.reports.obstructed and desk.only_rake(authority.rake):
        return
    head_m = authority.head_m(desk.now_ms)
    for index, step in enumerate(extent.steps[max(head, 0) :], max(head, 0)):
        edge = step.edge
        yield from ((rake, edge, True) for rake in desk.rakes_within(edge, head_m - extent.starts_m[index]))
        yield from ((rake, edge, True) for rake in desk.rakes_on([edge]) if not rake.name)
        if index > head and isinstance(item := desk.plan.item_at.get(edge.start), Points | Diamond):
            yield from ((rake, edge, False) for rake in desk.rakes_foul_of(item))
    if route.zone and not authority.has_stood and head < len(route.path):
        left_m = route.length_m - desk.plan.length_m(route.path) + route.zone.length_m
        for edge in route.zone.edges:
            reported = (rake for rake in desk.rakes_on([edge]) if not rake.name)
            yield from ((rake, edge, False) for rake in (*desk.rakes_within(edge, 0, left_m), *reported))
            left_m -= desk.plan.tracks[edge.track].length_m
