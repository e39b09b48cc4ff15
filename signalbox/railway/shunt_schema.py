"""Shunts and their requests, as lessons write them and as scripts give them."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from signalbox.files.fields import Keyword, Name, Number, Table, TimeOfDay

VEHICLE_M = 14.0
MOST_VEHICLES = 60
MOST_MOVES = 40


class Vehicle(StrEnum):
    ENGINE = "engine"
    WAGON = "wagon"
    COACH = "coach"
    PASSENGERS = "passengers"
    """A vehicle with people in it."""
    DEAD_ENGINE = "dead-engine"
    LABELLED = "labelled"
    """A wagon whose label forbids loose shunting."""
    LONG_LOAD = "long-load"
    DANGEROUS = "dangerous"


class Manner(StrEnum):
    ENGINE = "engine"
    """Hauled or propelled, according to which end the engine is at."""
    LOOSE = "loose"
    GRAVITY = "gravity"


class Condition(StrEnum):
    """How a move differs from the plain case: a shunter on the ground, and everything in order."""

    NO_SHUNTER = "no-shunter"
    STRANGER = "stranger"
    """The driver does not know the station."""
    NO_BRAKE = "no-brake"
    RIDING = "riding"
    """The shunter rides at the head."""
    RADIO = "radio"
    NO_BEACON = "no-beacon"
    """Radio, without the nota faro."""
    MULTIPLE = "multiple"
    """Several engines, still under one remote control."""
    NO_VIGILANCE = "no-vigilance"
    """Neither a vigilance device nor a second agent in the cab."""
    POOR_VISIBILITY = "poor-visibility"
    WORKS = "works"
    HIGH_SIGNALS = "high-signals"
    """It is governed by the high shunt signals, not the ground ones."""


Vehicles = Annotated[tuple[Annotated[Vehicle, Keyword], ...], Field(min_length=1, max_length=MOST_VEHICLES)]
Distance = Annotated[Number, Field(ge=0, le=100_000)]


class Move(Table):
    """One run, in one direction."""

    to: Name
    couple: bool = False
    drop: Annotated[int, Field(ge=0, le=MOST_VEHICLES)] = 0
    short_m: Distance | None = None
    """Stop this far from the track's far end, not just inside it."""


class Request(Table):
    moves: Annotated[tuple[Move, ...], Field(min_length=1, max_length=MOST_MOVES)]
    manner: Annotated[Manner, Keyword] = Manner.ENGINE
    conditions: Annotated[tuple[Annotated[Condition, Keyword], ...], Field(max_length=20)] = ()
    at: TimeOfDay | None = None
    under_way: bool = False
    """It was authorised before the trainee took over."""


class ShuntEntry(Table):
    """Vehicles on a track. With an engine among them they are a shunt; otherwise they just stand there."""

    name: Name
    on: Name
    facing: Name
    vehicles: Vehicles = (Vehicle.ENGINE,)
    """From the end that faces the node."""
    short_m: Distance | None = None
    requests: Annotated[tuple[Request, ...], Field(max_length=100)] = ()
