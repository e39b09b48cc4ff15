"""Each system's answers are simulated."""

import ctypes
import sys
from types import SimpleNamespace

import psutil
import pytest

from signalbox.files.shares import Mount, on_network_share, remote_among, remote_on_windows

LINUX = [
    Mount("/", "ext4", "rw"),
    Mount("/home", "autofs", "rw"),
    Mount("/home", "nfs4", "rw,vers=4.2"),
    Mount("/home/guest", "tmpfs", "rw"),
    Mount("/mnt/aula 3", "cifs", "rw"),
    Mount("/mnt/far", "fuse.sshfs", "rw"),
    Mount("/media/stick", "fuseblk", "rw"),
]
MACOS = [
    Mount("/", "apfs", "ro,local,rootfs"),
    Mount("/Volumes/Scuola", "smbfs", "rw,nosuid"),
    Mount("/Volumes/Other", "somefs", "rw"),
    Mount("/Volumes/Stick", "exfat", "rw,local"),
]
not_on_windows = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no table of mounts")


@pytest.mark.parametrize(
    ("path", "remote"),
    [
        ("/var/lib/a", False),
        ("/home/anna/a", True),
        ("/homework/a", False),
        ("/home/guest/a", False),
        ("/mnt/aula 3/a", True),
        ("/mnt/far/a", True),
        ("/media/stick/a", False),
    ],
)
def test_on_linux_the_deepest_and_latest_mount_decides(path, remote):
    assert remote_among(LINUX, path, on_macos=False) is remote


@pytest.mark.parametrize(
    ("path", "remote"),
    [("/Users/anna/a", False), ("/volumes/scuola/a", True), ("/Volumes/Other/a", True), ("/Volumes/Stick/a", False)],
)
def test_on_macos_a_volume_is_remote_unless_it_is_marked_local(path, remote):
    assert remote_among(MACOS, path, on_macos=True) is remote


@pytest.mark.parametrize(
    ("path", "remote"),
    [
        (r"C:\Users\anna\a", False),
        (r"\\?\C:\Users\anna\a", False),
        (r"H:\signalbox\a", True),
        (r"\\?\H:\signalbox\a", True),
        (r"\\server\home$\anna\a", True),
        ("//server/home/anna/a", True),
        (r"\\?\UNC\server\home\anna\a", True),
    ],
)
def test_on_windows_a_unc_path_or_a_mapped_drive_is_remote(monkeypatch, path, remote):
    kernel32 = SimpleNamespace(GetDriveTypeW={"C:\\": 3, "H:\\": 4}.__getitem__)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel32), raising=False)
    assert remote_on_windows(path) is remote


@not_on_windows
def test_a_link_from_a_local_folder_to_a_share_is_followed(tmp_path, monkeypatch):
    (tmp_path / "share").mkdir()
    (tmp_path / "link").symlink_to(tmp_path / "share")
    own = psutil.disk_partitions(all=True)
    share = own[0]._replace(mountpoint=str((tmp_path / "share").resolve()), fstype="cifs")
    disk = share._replace(mountpoint=str(tmp_path.resolve()), fstype="ext4", opts="local")
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: [*own, disk, share])
    assert (on_network_share(tmp_path / "link" / "a"), on_network_share(tmp_path / "a")) == (True, False)


@not_on_windows
def test_a_system_that_will_not_say_is_taken_for_a_share(tmp_path, monkeypatch):
    def hidden(all):
        raise PermissionError

    monkeypatch.setattr(psutil, "disk_partitions", hidden)
    assert on_network_share(tmp_path)
    assert remote_among([], "/a", on_macos=False)
