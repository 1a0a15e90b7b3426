"""Build the frozen app's archive and the wheel into dist/."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

from notices import NOTICES_NAME

from rrap_desktop import __version__
from rrap_desktop.gui.controls.theme import application_image

NAME = "rrap-desktop"
ROOT = Path(__file__).resolve().parent.parent
PACKAGING = ROOT / "packaging"
BUILD = ROOT / "build"
DIST = ROOT / "dist"
APP_FOLDER = DIST / NAME


def run_module(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", *map(str, arguments)], cwd=ROOT, check=True)


def draw_icons() -> None:
    for name in ("icon.ico", "icon.icns"):
        if not application_image(256).save(str(BUILD / name)):
            sys.exit(f"Qt could not write {BUILD / name}.")


def add_desktop_integration(system: str, folder: Path) -> None:
    """What makes .rrap files open in the app. On macOS the bundle itself declares that."""
    if system == "linux":
        shutil.copytree(PACKAGING / "linux", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", folder / f"{NAME}.svg")
    elif system == "win32":
        for script in (PACKAGING / "windows").glob("*.cmd"):
            (folder / script.name).write_text(script.read_text(encoding="ascii"), encoding="ascii", newline="\r\n")


def build_app_folder() -> None:
    run_module("PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN", PACKAGING / f"{NAME}.spec")
    if sys.platform == "darwin":  # the bundle holds its own copy of the folder
        shutil.rmtree(APP_FOLDER)
        APP_FOLDER.mkdir()
        shutil.move(DIST / "RRAP Desktop.app", APP_FOLDER)
    shutil.copy(BUILD / NOTICES_NAME, APP_FOLDER)
    shutil.copytree(ROOT / "resources" / "examples", APP_FOLDER / "examples")
    add_desktop_integration(sys.platform, APP_FOLDER)


def pack_app_folder() -> str:
    """Off Windows the app holds symbolic links, which tar keeps and Python's zip does not."""
    name = f"{NAME}-{__version__}-{platform.system()}-{platform.machine()}".lower()
    kind = "zip" if sys.platform == "win32" else "gztar"
    return shutil.make_archive(str(DIST / name), kind, root_dir=DIST, base_dir=NAME)


def main() -> None:
    shutil.rmtree(DIST, ignore_errors=True)
    BUILD.mkdir(exist_ok=True)
    draw_icons()
    build_app_folder()
    print(pack_app_folder())
    run_module("build", "--wheel", "--outdir", DIST)


if __name__ == "__main__":
    main()
