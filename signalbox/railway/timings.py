"""Every timing and pace that a stored log depends on, as it stands in each version of the behaviour.

A log replays only at the pace at which it was made, so the entry of a released version never changes. The travel of
points and barriers, and the delays of Tl and of the zona di uscita, are not here: each layout has its own.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from signalbox.interlocking.timers import PlantTimings

BEHAVIOUR = 2
"""The version that new attempts run under."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Timings:
    """No field has a default, so that a new one must be given its value in the oldest version."""

    plant: PlantTimings

    # Driving. Rates are in metres a second each second, on the level.
    acceleration: float
    least_acceleration: float
    """However steep the climb."""
    service_braking: float
    least_braking: float
    """However steep the fall."""
    emergency_braking: float
    shunt_kmh: float
    kick_spare_kmh: float
    """What kicked vehicles are meant still to have where the shunter brakes them."""
    rolling_permille: float
    """The resistance of loose vehicles, as the climb that would slow them as much."""
    crossing_kmh: float
    """Onto a level crossing that is not proved shut."""
    sight_m: float
    """From how far a driver reads a signal."""
    obstacle_sight_m: float
    """From how far he makes out an obstacle, or a gang."""
    following_glance_ms: int
    """How often a driver on sight looks again at vehicles that are moving."""

    # Drivers at a stand
    dwell_ms: int
    change_ends_ms: int
    points_check_ms: int
    driver_patience_ms: int
    """At a signal at danger, before he rings."""
    tempted_ms: int
    """A driver who is ready earlier than this, with the signal clear, asks to leave before his time."""
    copying_s: float
    """From the dictation of a form to its read-back."""

    # Shunters
    between_moves_ms: int
    confirm_suspension_ms: int
    shunter_patience_ms: int

    # The station's staff
    walk_s: tuple[int, int]
    """The shortest and the longest walk to the spot."""
    clamp_s: float
    unclamp_s: float
    throw_s: float
    clear_away_s: Mapping[str, float]
    """For each kind of obstacle."""
    pack_up_s: float
    """For a gang that is recalled to get off the track."""

    # The next station, and a second post
    reply_s: float
    check_route_s: float
    work_signal_s: float

    # Maintenance
    repair_s: float
    """In free practice."""
    repair_past_lesson_min: float
    """In a lesson that does not say when maintenance comes, it takes this much longer than the whole lesson."""

    # The time that whoever sits at the desk needs to react
    time_to_suspend_ms: int
    """To order a shunt suspended, once a train is known of."""
    time_to_act_ms: int
    """News of equipment that comes later than this before the train reaches the signal is too late to act on."""
    time_to_withdraw_s: int
    """To withdraw an authority when one of its conditions has failed by itself."""
    last_chance_ms: int
    """The same, if the train passes its signal sooner: news that comes later than this before then is too late."""
    person_s_pace_ms: int
    """For each action, when the demonstrator shows whether a person could have met an objective."""


_FIRST = Timings(
    plant=PlantTimings(relay_step_ms=500, detection_grace_ms=1000, key_armed_ms=30_000),
    acceleration=0.6,
    least_acceleration=0.1,
    service_braking=0.6,
    least_braking=0.2,
    emergency_braking=1.2,
    shunt_kmh=25,
    kick_spare_kmh=25,
    rolling_permille=0,
    crossing_kmh=4,
    sight_m=400,
    obstacle_sight_m=200,
    following_glance_ms=2000,
    dwell_ms=30_000,
    change_ends_ms=60_000,
    points_check_ms=20_000,
    driver_patience_ms=60_000,
    tempted_ms=120_000,
    copying_s=12,
    between_moves_ms=15_000,
    confirm_suspension_ms=30_000,
    shunter_patience_ms=45_000,
    walk_s=(50, 70),
    clamp_s=30,
    unclamp_s=20,
    throw_s=10,
    clear_away_s={"person": 90, "load": 240, "lorry": 360},
    pack_up_s=120,
    reply_s=10,
    check_route_s=30,
    work_signal_s=8,
    repair_s=900,
    repair_past_lesson_min=10,
    time_to_suspend_ms=90_000,
    time_to_act_ms=120_000,
    time_to_withdraw_s=60,
    last_chance_ms=30_000,
    person_s_pace_ms=8000,
)

# Each later version is a copy of the one before it, with what it changes as keywords.
_SECOND = replace(_FIRST, kick_spare_kmh=10, rolling_permille=3)

TIMINGS: Mapping[int, Timings] = {1: _FIRST, 2: _SECOND}
"""By behaviour version. Check one that comes from a file or a peer against this before it is used."""
