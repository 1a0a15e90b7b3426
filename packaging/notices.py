"""The licences of everything that the frozen app carries, found from the files that PyInstaller collected."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections import defaultdict
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

NOTICES_NAME = "THIRD-PARTY-NOTICES.txt"
STANDARD_TEXTS = Path(__file__).resolve().parent / "licences"
_ROOT = STANDARD_TEXTS.parents[1]
_OWN_FOLDERS = [_ROOT / name for name in ("rrap_desktop", "resources", "docs", "packaging", "build")]
_LICENCE_NAME = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_MICROSOFT_RUNTIME = re.compile(r"ucrtbase|api-ms-win-|vcruntime|msvcp|concrt", re.IGNORECASE)
_INTRODUCTION = """RRAP Desktop includes the following software.

Qt and Qt for Python are copyright The Qt Company Ltd. and other contributors. They are used, unmodified, under the
GNU Lesser General Public License, version 3. They are separate shared libraries, which you may replace. Their source
is at https://code.qt.io. The third-party code within Qt is credited at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
On Linux, Qt comes with ICU, which is copyright Unicode, Inc. and others, under the licence Unicode-DFS-2016.

Where a licence is only named, its text is among those at the end."""


class UnknownLicenceError(Exception):
    """The app must not be handed out with a file whose terms it does not state."""


def notices(bundled_files: Iterable[str | Path]) -> str:
    remaining = {Path(file).resolve() for file in bundled_files}
    remaining.add(_resolved(metadata.distribution("pyinstaller"), "PyInstaller/__init__.py"))  # for its launcher
    sections = {f"Python {sys.version.split()[0]}": _python_licence()}

    for package in metadata.distributions():
        files = remaining & {_resolved(package, file) for file in package.files or ()}
        remaining -= files
        if files and package.name != "rrap-desktop":
            sections[f"{package.name} {package.version}"] = _package_notice(package, files)

    libraries_by_notice = defaultdict(list)
    for file in sorted(remaining):
        if not _is_ours_or_pythons(file):
            libraries_by_notice[_system_library_notice(file)].append(file.name)
    for notice, libraries in libraries_by_notice.items():
        sections[", ".join(libraries)] = notice

    ordered = {name: sections[name] for name in sorted(sections, key=str.lower)}
    ordered |= _standard_texts(referred_to_by="\n".join(sections.values()))
    rule = "=" * 100
    return _INTRODUCTION + "".join(f"\n\n{rule}\n{name}\n{rule}\n\n{text.strip()}\n" for name, text in ordered.items())


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


def _resolved(package: metadata.Distribution, file: str | metadata.PackagePath) -> Path:
    return Path(str(package.locate_file(file))).resolve()


def _standard_texts(referred_to_by: str) -> dict[str, str]:
    """Our own copies, since Qt's wheels hold none, and those that Debian's notices leave to a common folder."""
    files = sorted(STANDARD_TEXTS.glob("*.txt"))
    texts = {file.stem: _read(file) for file in files}
    for path in sorted(set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", referred_to_by))):
        if Path(path).is_file() and _read(Path(path)) not in texts.values():
            texts[Path(path).name] = _read(Path(path))
    return texts


# Python and its packages


def _python_licence() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if Path(folder, "LICENSE.txt").is_file():
            return _read(Path(folder, "LICENSE.txt"))
    raise UnknownLicenceError(f"Python's LICENSE.txt is not in {sys.base_prefix}")


def _is_ours_or_pythons(file: Path) -> bool:
    """On Windows and in macOS's framework, Python brings its own libraries, such as libffi."""
    folders = [*_OWN_FOLDERS, Path(sysconfig.get_path("stdlib"))]
    if sys.platform != "linux":
        folders.append(Path(sys.base_prefix))
    return file.name.startswith("libpython") or any(file.is_relative_to(folder.resolve()) for folder in folders)


def _package_notice(package: metadata.Distribution, bundled_files: set[Path]) -> str:
    stated = package.metadata.get("License-Expression") or package.metadata.get("License") or ""
    paragraphs = [stated.partition("\n")[0]]
    for file in package.files or ():
        path = _resolved(package, file)
        is_metadata = file.parts[0].endswith(".dist-info")
        if is_metadata and file.name.endswith(".cyclonedx.json"):
            paragraphs.append(_compiled_in(path))
        elif _LICENCE_NAME.search(str(file)) and (is_metadata or path in bundled_files):
            paragraphs.append(_read(path))
    if not any(paragraphs):
        raise UnknownLicenceError(f"the package {package.name} states no licence")
    return "\n\n".join(paragraphs)


def _compiled_in(inventory: Path) -> str:
    """The libraries inside a compiled extension, from the CycloneDX inventory in its wheel."""
    lines = ["It has these libraries compiled in:"]
    for library in json.loads(_read(inventory)).get("components", []):
        licences = ", ".join(each.get("expression", "") for each in library.get("licenses", []))
        author = f", by {library['author']}" if "author" in library else ""
        lines.append(f"  {library['name']} {library.get('version', '')}{author}: {licences}")
    return "\n".join(lines)


# Libraries from the system that builds the app


def _system_library_notice(library: Path) -> str:
    if _MICROSOFT_RUNTIME.match(library.name):  # it comes with no text
        return "Part of Microsoft's C and C++ runtime. Copyright Microsoft Corporation, and under Microsoft's terms."
    for find in (_debian_licences, _rpm_licences, _licences_nearby):
        files = [file for file in find(library) if file.is_file()]
        if files:
            return "\n\n".join(map(_read, files))
    raise UnknownLicenceError(f"no licence was found for {library}; put it in {STANDARD_TEXTS / library.name}.txt")


def _output_lines(*command: str) -> list[str]:
    if not shutil.which(command[0]):
        return []
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.splitlines()


def _debian_licences(library: Path) -> list[Path]:
    ending = f"*/{library.parent.name}/{library.name}"  # dpkg may know /usr/lib as /lib
    packages = [line.partition(":")[0] for line in _output_lines("dpkg-query", "--search", ending)]
    return [Path("/usr/share/doc", package, "copyright") for package in packages]


def _rpm_licences(library: Path) -> list[Path]:
    return [Path(line) for line in _output_lines("rpm", "--query", "--licensefiles", "--file", str(library))]


def _licences_nearby(library: Path) -> list[Path]:
    """Beside the library or above its folder, as Homebrew has them; or supplied by whoever builds the app."""
    neighbours = [*library.parent.iterdir(), *library.parent.parent.iterdir()]
    found = sorted(file for file in neighbours if _LICENCE_NAME.match(file.name))
    return [*found, STANDARD_TEXTS / f"{library.name}.txt"]
