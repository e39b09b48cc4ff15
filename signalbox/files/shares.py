"""Whether a file is on another computer, reached over a network."""

import ctypes
import sys
from collections.abc import Iterable
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import NamedTuple

import psutil

# The folders that a virtual machine borrows from its host are among them. A FUSE mount may be anything, so it counts.
NETWORK_FILE_SYSTEMS = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "webdav", "davfs", "ncpfs", "afs", "coda"),
    *("ceph", "glusterfs", "lustre", "gpfs", "beegfs", "gfs2", "ocfs2"),
    *("9p", "drvfs", "virtiofs", "vboxsf", "vmhgfs", "prl_fs"),
    "fuse",
}
DRIVE_REMOTE = 4


class Mount(NamedTuple):
    folder: str
    file_system: str
    options: str


def on_network_share(path: Path) -> bool:
    """Links are followed. Where the system will not say, the answer is yes, since that is the safe one."""
    try:
        real = str(path.resolve())
        if sys.platform == "win32":
            return remote_on_windows(real)
        mounts = (Mount(found.mountpoint, found.fstype, found.opts) for found in psutil.disk_partitions(all=True))
        return remote_among(mounts, real, on_macos=sys.platform == "darwin")
    except OSError:
        return True


def remote_on_windows(path: str) -> bool:
    """A UNC path, or a drive letter that is mapped to one."""
    drive = PureWindowsPath(path).drive.removeprefix("\\\\?\\").removeprefix("\\\\.\\")
    if drive.upper().startswith(("\\\\", "UNC")):
        return True
    return bool(ctypes.windll.kernel32.GetDriveTypeW(f"{drive}\\") == DRIVE_REMOTE)  # type: ignore[attr-defined]


def remote_among(mounts: Iterable[Mount], path: str, on_macos: bool) -> bool:
    """The deepest mount above a path holds it; of two on one folder, the later."""

    def place(name: str) -> PurePosixPath:
        return PurePosixPath(name.casefold() if on_macos else name)

    above = [mount for mount in mounts if place(path).is_relative_to(place(mount.folder))]
    if not above:
        return True
    mount = max(reversed(above), key=lambda mount: len(place(mount.folder).parts))
    if on_macos and "local" not in mount.options.split(","):
        return True
    return mount.file_system.partition(".")[0] in NETWORK_FILE_SYSTEMS
