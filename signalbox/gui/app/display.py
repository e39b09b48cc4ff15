"""Whether Qt could open a window on Linux. Qt aborts the process when it cannot, so this is asked first."""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from signalbox.i18n import Text, text

# What Qt's libraries and its xcb plugin take from the system, and the Debian package of each.
PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def obstacle() -> Text | None:
    """What stands in the way of a window, and what to do about it."""
    if sys.platform != "linux":
        return None
    chosen = os.environ.get("QT_QPA_PLATFORM", "")
    on_wayland = not chosen and os.environ.get("WAYLAND_DISPLAY") and not _load_error("plugins/platforms/libqwayland*")
    if on_wayland or (chosen and chosen != "xcb"):
        return _missing("lib/libQt6Gui.so.6")
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return text(
            "There is no display to open the window on. Run signalbox from a desktop; "
            "`signalbox --help` lists the commands that need none."
        )
    return _missing("plugins/platforms/libqxcb.so") or _unreachable()


def _missing(part_of_qt: str) -> Text | None:
    error = _load_error(part_of_qt)
    if error is None:
        return None
    # The loader names only the first library that it lacks.
    packages = [package for library, package in PACKAGES.items() if _error_from(library)]
    if not packages:
        return text("The window cannot open, because Qt does not load: {error}", error=error)
    return text(
        "The window needs system libraries that are not installed. On Debian or Ubuntu:\n\n"
        "    sudo apt install {packages}",
        packages=" ".join(packages),
    )


def _load_error(part_of_qt: str) -> str | None:
    """A PySide6 that uses the system's Qt has no such file, and is left to its own package's dependencies."""
    spec = find_spec("PySide6")
    files = sorted((Path(spec.origin).parent / "Qt").glob(part_of_qt)) if spec and spec.origin else []
    return _error_from(str(files[0])) if files else None


def _error_from(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return None


def _unreachable() -> Text | None:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It is left open: a server that loses its only client restarts, and would turn Qt away meanwhile.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    if xcb.xcb_connection_has_error(connection):
        return text('The display "{name}" does not answer.', name=os.environ.get("DISPLAY", ""))
    return None
