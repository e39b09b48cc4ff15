# A PyInstaller recipe for desktops with no Python. docs/guides/install.md says how to use it.
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

root = Path(SPECPATH).parent
drawing = root / "assets" / "art" / "icon.svg"

icon = Path(workpath) / "signalbox.ico"
image = QImage(256, 256, QImage.Format.Format_ARGB32)
image.fill(0)
painter = QPainter(image)
QSvgRenderer(str(drawing)).render(painter)
painter.end()
image.save(str(icon))

analysis = Analysis(
    [str(root / "signalbox" / "__main__.py")],
    pathex=[str(root)],
    datas=[(str(root / name), f"signalbox/data/{name}") for name in ("assets", "layouts", "lessons", "docs")]
    + copy_metadata("signalbox"),
    excludes=["tkinter", "pytest", "mypy", "hypothesis", "PySide6.QtWebEngineCore", "PySide6.QtQml"],
)
# It keeps its console, so that the commands can print; Windows hides one that the program opened itself.
program = EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    exclude_binaries=True,
    name="signalbox",
    icon=str(icon) if sys.platform == "win32" else None,
    hide_console="hide-early" if sys.platform == "win32" else None,
)
COLLECT(program, analysis.binaries, analysis.datas, name="signalbox")

if sys.platform == "linux":
    shutil.copy(root / "assets" / "desktop" / "signalbox.desktop", Path(DISTPATH) / "signalbox")
    shutil.copy(drawing, Path(DISTPATH) / "signalbox" / "signalbox.svg")
