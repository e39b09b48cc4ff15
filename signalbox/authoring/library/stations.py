"""How a lesson names its station, and how that name is followed."""

import os
from functools import lru_cache
from pathlib import Path

from signalbox.authoring.library.folders import LibraryFolder
from signalbox.files.errors import InputError
from signalbox.files.reading import find_file, read_text
from signalbox.files.syntax import read_toml
from signalbox.files.writing import write_whole
from signalbox.layout.loading import Layout, parse_layout

_parsed = lru_cache(maxsize=64)(parse_layout)


def open_station(path: Path) -> Layout:
    """The same object for as long as the file stays the same. Raises InputError."""
    return _parsed(read_text(path), os.path.abspath(path))  # noqa: PTH100


def station_file(reference: str, folder: Path) -> Path:
    """What a lesson in that folder means by its `layout`. The folder need not exist yet. Raises InputError."""
    try:
        return find_file(reference, "layouts", folder)
    except InputError:
        beside = Path(os.path.normpath(folder / reference))
        if os.path.isfile(beside):  # noqa: PTH113
            return beside
        raise


def reference_to(station: Path, folder: Path) -> str:
    """A shipped station's id, or else a path that still holds when the data folder is moved."""
    if station in LibraryFolder.STATIONS.shipped().values():
        return station.stem
    try:
        return Path(os.path.relpath(station, folder)).as_posix()
    except ValueError:  # On another drive.
        return station.absolute().as_posix()


def shelved(layout: Layout) -> Path:
    """The shipped or own file that holds this very station. If there is none, it gets one. Raises OSError."""
    paths = (*LibraryFolder.STATIONS.shipped().values(), *LibraryFolder.STATIONS.files())
    for path in sorted(paths, key=lambda path: path.stem != layout.id):
        try:
            if read_toml(str(path), read_text(path))[1] == layout.content:
                return path
        except InputError:
            continue
    path = LibraryFolder.STATIONS.free_path(layout.name)
    write_whole(path, layout.content.encode())
    return path
