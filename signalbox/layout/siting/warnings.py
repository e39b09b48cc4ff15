"""Where a plan departs from the rules on siting and equipment. It still loads and works: these are warnings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.layout.loading import Layout
from signalbox.layout.siting import equipment as siting_equipment
from signalbox.layout.siting import signals as siting_signals
from signalbox.layout.siting import track as siting_track
from signalbox.layout.table.control_table import ControlTable

Check = Callable[[ControlTable], Iterator[tuple[str, Text]]]

RULES: dict[str, tuple[Check, str | Text]] = {
    "home-distance": (siting_signals.home_distance, "TU 3.1.1.1.1 a"),
    "crossing-distance": (siting_signals.crossing_distance, "TU 3.1.1.1.1 a"),
    "starter-siting": (siting_signals.starter_siting, "TU 3.1.1.1.1 b"),
    "block-distance": (siting_signals.block_distance, "TU 3.1.1.1.1 c"),
    "imperative-siting": (siting_signals.imperative_siting, "TU 3.1.1.1.1 d"),
    "signal-joint": (siting_signals.signal_joint, text("practice")),
    "joint-clearance": (siting_track.joint_clearance, text("practice")),
    "shared-circuit": (siting_track.shared_circuit, text("practice")),
    "one-road": (siting_track.one_road, "RCT 4.9"),
    "train-length": (siting_track.train_length, "RCT 4.2"),
    "distant-coupling": (siting_equipment.distant_coupling, "TU 3.1.1.1.2"),
    "end-board": (siting_equipment.end_board, "RCT 4.4 ter"),
    "points-lock": (siting_equipment.points_lock, "RCT 4.8, 4.10-12"),
    "line-speed": (siting_equipment.line_speed, "TU 3.2"),
}


@dataclass(frozen=True, slots=True)
class SitingWarning:
    rule: str
    item: str
    """The id of the signal, points, diamond, circuit, crossing, line end or train at fault."""
    message: Text
    source: str | Text


def siting_warnings(layout: Layout) -> list[SitingWarning]:
    """In the order of the rules, and each only once however many routes show it."""
    found = (
        SitingWarning(rule, item, message, source)
        for rule, (check, source) in RULES.items()
        for item, message in check(layout.table)
    )
    return list(dict.fromkeys(found))
