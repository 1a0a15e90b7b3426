"""Build the frozen app's archive and the wheel into dist/."""

import platform
import shutil
import subprocess
import sys
from pathlib import Path

from notices import notices

from rrap_desktop import __version__
from rrap_desktop.gui.controls.theme import application_image

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST, NAME = ROOT / "build", ROOT / "dist", "rrap-desktop"


def run(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", *map(str, arguments)], cwd=ROOT, check=True)


def main() -> None:
    shutil.rmtree(DIST, ignore_errors=True)
    BUILD.mkdir(exist_ok=True)
    for suffix in ("ico", "icns"):
        application_image(256).save(str(BUILD / f"icon.{suffix}"))
    run("PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN", ROOT / "packaging" / f"{NAME}.spec")

    folder = DIST / NAME
    if sys.platform == "darwin":
        shutil.rmtree(folder)
        folder.mkdir()
        shutil.move(DIST / "RRAP Desktop.app", folder)
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(notices(BUILD / NAME), "utf-8")
    shutil.copytree(ROOT / "resources" / "examples", folder / "examples")
    if sys.platform == "linux":
        shutil.copytree(ROOT / "packaging" / "linux", folder, dirs_exist_ok=True)
        shutil.copy(ROOT / "resources" / "icon.svg", folder / f"{NAME}.svg")
    stem = DIST / f"{NAME}-{__version__}-{platform.system()}-{platform.machine()}".lower()
    print(shutil.make_archive(str(stem), "zip" if sys.platform == "win32" else "gztar", DIST, NAME))
    run("build", "--wheel", "--outdir", DIST)


if __name__ == "__main__":
    main()
