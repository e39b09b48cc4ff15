"""What follows every edit, so that the author draws only what she means and the rest keeps up."""

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.circuits import add_joints, is_joint, join_at, part_ways, share_at
from signalbox.authoring.station.draft import TABLES, Draft, Ref
from signalbox.authoring.station.junctions import pair_crossover, refit
from signalbox.authoring.station.lengths import estimate
from signalbox.authoring.station.numbering import number
from signalbox.authoring.station.roads import cross_new_tracks
from signalbox.authoring.station.sheet import FARTHEST
from signalbox.authoring.station.splicing import can_merge, merge
from signalbox.i18n import text
from signalbox.layout.model.schema import MOST_ITEMS


def tidy(draft: Draft) -> None:
    # A hand-written file may have come with a buffer or points missing.
    lacking = (n for n, arms in draft.arms.items() if len(arms) != 2 and not (n in draft.ends or n in draft.junctions))
    made = [node for node in sorted({*draft.touched, *lacking}) if refit(draft, node)]
    for node in made:
        share_at(draft, node)
    for node in sorted(draft.incidental):
        if _is_needless(draft, node):
            join_at(draft, node)
            merge(draft, node)
    for node in made:
        add_joints(draft, node, draft.arms[node])
        pair_crossover(draft, node)
    if made:
        part_ways(draft, {draft.tracks[arm].circuit for node in made for arm in draft.arms[node]})
    estimate(draft)
    cross_new_tracks(draft)
    draft.selection = [ref for ref in draft.selection if draft.has(ref)]
    number(draft)
    draft.touched.clear()
    _check_limits(draft)


def _is_needless(draft: Draft, node: str) -> bool:
    if not (draft.is_bare(node) and can_merge(draft, node)):
        return False
    first, second = arms = draft.arms[node]
    one, other = draft.tracks[first], draft.tracks[second]
    same_way = (one.to == node) == (other.start == node)
    if (one.receiving, one.platform, first in draft.estimated) != (
        other.receiving,
        other.platform,
        second in draft.estimated,
    ) or one.gradient_permille != other.gradient_permille * (same_way or -1):
        return False
    if not is_joint(draft, node):
        return True
    beyond = [draft.far_node(arm, node) for arm in arms]
    only_joint = all(len(draft.arms[far]) != 2 for far in beyond) and any(far in draft.junctions for far in beyond)
    return not only_joint and any(Ref("circuits", track.circuit) in draft.unnamed for track in (one, other))


def _check_limits(draft: Draft) -> None:
    if any(len(draft.table(table)) > MOST_ITEMS for table in TABLES):
        raise Refused(text("A plan may have at most {most} items of a kind.", most=MOST_ITEMS))
    places = (*draft.nodes.values(), *(bend for track in draft.tracks.values() for bend in track.via))
    if any(abs(x) > FARTHEST or abs(y) > FARTHEST for x, y in places):
        raise Refused(text("That is off the edge of the sheet."))
