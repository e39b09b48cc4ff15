"""The order in which a person expects to find names."""

import re
from collections.abc import Iterable
from string import digits
from typing import TypeVar

Name = TypeVar("Name", bound=str)


def in_natural_order(names: Iterable[Name]) -> list[Name]:
    return sorted(names, key=natural_key)


def natural_key(name: str) -> list[tuple[bool, int, str]]:
    """Puts 2 before 10, numbers before letters, and Iw before IIe."""
    parts = re.findall(r"[0-9]+|[A-Z]+|[^0-9A-Z]+", name)
    return [(False, int(part), part) if part[0] in digits else (True, 0, part) for part in parts]
