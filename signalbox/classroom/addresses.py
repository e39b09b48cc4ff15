"""A console's address, as the projector shows it and as a trainee types it."""

import re

from signalbox.classroom.limits import USUAL_PORT
from signalbox.i18n import text

LOOPBACK = "127.0.0.1"
BAD_ADDRESS = text("Type the address as the projector shows it: four numbers with points between them.")


def shown_address(host: str, port: int) -> str:
    return host if port == USUAL_PORT else f"{host}:{port}"


def read_address(typed: str) -> tuple[str, int] | None:
    """A computer's name or IPv4 address, with a port if it is not the usual one."""
    # The point of an Italian numeric keypad types a comma.
    tidy = "".join(typed.split()).replace(",", ".").lower()
    found = re.fullmatch(r"([a-z0-9](?:[a-z0-9.-]{0,251}[a-z0-9])?)(?::([0-9]{1,5}))?", tidy)
    if not found:
        return None
    host, port = found[1], int(found[2] or USUAL_PORT)
    if re.fullmatch(r"[0-9.]+", host):
        # The system would read 192.168.1 or 010.0.0.1 as some other computer's address.
        numbers = [int(part) for part in host.split(".") if part]
        if host.count(".") != 3 or len(numbers) != 4 or max(numbers) > 255:
            return None
        host = ".".join(map(str, numbers))
    return (LOOPBACK if host == "localhost" else host, port) if 0 < port < 65536 else None
