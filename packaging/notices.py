"""The licences of everything that the frozen app carries."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

_INTRODUCTION = """RRAP Desktop includes the following software.

Qt and Qt for Python are used, unmodified, under the GNU Lesser General Public License, version 3. They are
separate shared libraries, which you may replace. Their source is at https://code.qt.io."""


def _sources(table: object) -> set[Path]:
    """Every file named in PyInstaller's nested tables of (name, source, kind)."""
    if isinstance(table, str):
        return {Path(table)} if Path(table).is_absolute() else set()
    return set().union(*map(_sources, table)) if isinstance(table, list | tuple) else set()


def _python_packages(sources: set[Path]) -> dict[str, str]:
    found = {}
    for each in metadata.distributions():
        files = [Path(str(file.locate())) for file in each.files or ()]
        if each.name != "rrap-desktop" and sources.intersection(files):
            texts = [file for file in files if re.search(r"dist-info.*(LICEN[CS]E|COPYING|NOTICE)", str(file), re.I)]
            stated = each.metadata.get("License-Expression") or each.metadata.get("License") or ""
            bodies = (file.read_text("utf-8", "replace") for file in texts)
            found[f"{each.name} {each.version}"] = "\n\n".join([stated.partition("\n")[0], *bodies])
    return found


def _debian_packages(sources: set[Path]) -> dict[str, str]:
    libraries = [
        f"*/{path.name}" for path in sources if str(path).startswith(("/lib", "/usr/lib")) and ".so" in path.name
    ]
    if not (libraries and shutil.which("dpkg-query")):
        return {}
    owners = subprocess.run(["dpkg-query", "--search", *libraries], capture_output=True, text=True, check=False).stdout
    files = (Path("/usr/share/doc", line.partition(":")[0], "copyright") for line in owners.splitlines())
    return {file.parent.name: file.read_text("utf-8", "replace") for file in files if file.exists()}


def notices(work_folder: Path) -> str:
    """`work_folder` is where PyInstaller has left its lists of what it collected."""
    tables = [ast.literal_eval((work_folder / name).read_text("utf-8")) for name in ("COLLECT-00.toc", "PYZ-00.toc")]
    sources = _sources(tables) | {
        Path(str(metadata.distribution("pyinstaller").locate_file("PyInstaller/__init__.py")))
    }
    texts = _python_packages(sources) | _debian_packages(sources)
    standard = {
        f"Python {sys.version.split()[0]}": [
            Path(sysconfig.get_path("stdlib"), "LICENSE.txt"),
            Path(sys.base_prefix, "LICENSE.txt"),
        ],
        **{
            name: [Path("/usr/share/common-licenses", name)]
            for name in ("LGPL-3", "GPL-3", "LGPL-2.1", "GPL-2", "Apache-2.0")
        },
    }
    texts |= {name: file.read_text("utf-8") for name, files in standard.items() for file in files if file.exists()}
    sections = (f"{'=' * 100}\n{name}\n{'=' * 100}\n\n{texts[name].strip()}" for name in sorted(texts, key=str.lower))
    return "\n\n".join([_INTRODUCTION, *sections]) + "\n"
