"""The corpus of each release, unpacked."""

import json
import tarfile
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent


def archive_of(release):
    return FOLDER / f"{release}.tar.xz"


def recorded_releases():
    names = (path.name.removesuffix(".tar.xz") for path in FOLDER.glob("*.tar.xz"))
    return sorted(names, key=lambda name: tuple(map(int, name.split("."))))


@cache
def contents(release):
    with tarfile.open(archive_of(release)) as packed:
        return {member.name: packed.extractfile(member).read() for member in packed}


@cache
def manifest(release):
    return json.loads(contents(release)["manifest.json"])


def attempts(release, *kinds):
    return [said for said in manifest(release)["attempts"] if not kinds or said["kind"] in kinds]


def file_of(release, said):
    return contents(release)[f"files/{said['name']}.attempt"]


def unpack(release, start, folder):
    """Whatever has a name that begins so."""
    for name, content in contents(release).items():
        if name.startswith(start):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    return folder / start
