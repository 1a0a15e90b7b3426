# PyInstaller's recipe for a folder that holds two programs: rrap-desktop, and rrap with a console.
# build_app.py makes the icons first, and afterwards adds the examples and makes the archive.

import re
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports

sys.path.insert(0, SPECPATH)

from macos_bundle import BUNDLE_IDENTIFIER, INFO_PLIST
from notices import NOTICES_NAME, notices

from rrap_desktop import __version__

ROOT = Path(SPECPATH).parent
BUILD = ROOT / "build"
ICON = {"win32": str(BUILD / "icon.ico"), "darwin": str(BUILD / "icon.icns")}.get(sys.platform)

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "DBus", "Sql", "PrintSupport")),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter", "numpy.f2py", "numpy.testing"),
    # Optional imports of our dependencies, which the build environment may happen to hold.
    *("scipy", "matplotlib", "pandas", "numba", "PIL", "h5py", "yaml", "psutil", "IPython", "pygments"),
    *("pytest", "hypothesis", "mypy", "setuptools", "tkinter", "ssl", "readline"),
]
UNUSED_FILES = re.compile(
    r"Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|EglF|Test)|translations/"  # macOS's frameworks have no 6
    r"|plugins/(egldeviceintegrations|generic|tls|networkinformation)/"
    r"|q(eglfs|linuxfb|vnc|minimal|vkkhrdisplay|gtk3|virtualkeyboard)"
    r"|imageformats/(?!(lib)?qsvg)"
)


def without_unused(entries):
    """PyInstaller's entries are (name in the app, source, kind)."""
    return [(name, source, kind) for name, source, kind in entries if not UNUSED_FILES.search(name.replace("\\", "/"))]


def without_orphans(binaries):
    """Drop the system libraries that only the dropped plugins needed, such as all of GTK."""
    from_packages = {source for name, source, kind in binaries if "/" in name or kind == "EXTENSION"}
    needed = {Path(name).name for source in from_packages for name, _ in get_imports(source)}
    return [
        (name, source, kind)
        for name, source, kind in binaries
        if source in from_packages or name in needed or "python" in name
    ]


def notices_entry(entries):
    """The notices go inside the app, since on macOS it is signed as it is built and then moved on its own."""
    sources = [source for _, source, kind in entries if kind != "SYMLINK" and Path(source or "").is_file()]
    (BUILD / NOTICES_NAME).write_text(notices(sources), encoding="utf-8")
    return NOTICES_NAME, str(BUILD / NOTICES_NAME), "DATA"


analysis = Analysis(
    [str(ROOT / "packaging" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"rrap_desktop/{name}") for name in ("resources", "docs")],
    excludes=UNUSED_MODULES,
)
binaries = without_unused(analysis.binaries)
if sys.platform == "linux":
    binaries = without_orphans(binaries)
datas = without_unused(analysis.datas)
datas.append(notices_entry([*analysis.scripts, *analysis.pure, *binaries, *datas]))

archive = PYZ(analysis.pure)
command_line = EXE(archive, analysis.scripts, exclude_binaries=True, name="rrap", console=True, icon=ICON)
window = EXE(archive, analysis.scripts, exclude_binaries=True, name="rrap-desktop", console=False, icon=ICON)
folder = COLLECT(command_line, window, binaries, datas, name="rrap-desktop")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="RRAP Desktop.app",
        icon=ICON,
        version=__version__,
        bundle_identifier=BUNDLE_IDENTIFIER,
        info_plist=INFO_PLIST,
    )
