# PyInstaller's recipe for a folder that holds two programs: rrap-desktop, and rrap with a console.
# build_app.py makes the icons first, and afterwards adds the notices and makes the archive.

import re
import sys
from pathlib import Path

from rrap_desktop import __version__

ROOT = Path(SPECPATH).parent
ICON = {"win32": "icon.ico", "darwin": "icon.icns"}.get(sys.platform)

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "DBus", "Sql", "PrintSupport")),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter", "numpy.f2py", "numpy.testing"),
    # Optional imports of our dependencies, which the build environment may happen to hold.
    *("scipy", "matplotlib", "pandas", "numba", "PIL", "h5py", "yaml", "psutil", "IPython", "pygments"),
    *("pytest", "hypothesis", "mypy", "setuptools", "tkinter", "ssl", "readline"),
]
UNUSED_FILES = re.compile(
    r"Qt6(Network|Qml|Quick|Pdf|VirtualKeyboard|EglF|Test)|translations/"
    r"|plugins/(egldeviceintegrations|generic|tls|networkinformation)/"
    r"|q(eglfs|linuxfb|vnc|minimal|vkkhrdisplay|gtk3|virtualkeyboard)"
    r"|imageformats/(?!(lib)?qsvg)"
)

analysis = Analysis(
    [str(ROOT / "packaging" / "entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"rrap_desktop/{name}") for name in ("resources", "docs")],
    excludes=UNUSED_MODULES,
)


def wanted(entries):
    return [entry for entry in entries if not UNUSED_FILES.search(entry[0].replace("\\", "/"))]


binaries, datas = wanted(analysis.binaries), wanted(analysis.datas)
if sys.platform == "linux":
    # Drop the system libraries that only the dropped plugins needed, such as all of GTK.
    from PyInstaller.depend.bindepend import get_imports

    roots = [source for name, source, kind in binaries if "/" in name or kind == "EXTENSION"]
    needed = {Path(name).name for source in roots for name, _ in get_imports(source)}
    binaries = [entry for entry in binaries if entry[1] in roots or entry[0] in needed or "python" in entry[0]]

archive = PYZ(analysis.pure)
programs = [
    EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=ICON and str(ROOT / "build" / ICON),
    )
    for name, console in (("rrap", True), ("rrap-desktop", False))
]
folder = COLLECT(*programs, binaries, datas, name="rrap-desktop")

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="RRAP Desktop.app",
        icon=str(ROOT / "build" / ICON),
        version=__version__,
        info_plist={"CFBundleExecutable": "rrap-desktop", "LSBackgroundOnly": False},
    )
