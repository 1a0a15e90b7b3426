"""Set up a private environment in the checkout, then run something in it. Needs only Python 3.11 or later.

python packaging/run.py app [ARGUMENTS]      the window, or any rrap command
python packaging/run.py test [ARGUMENTS]     the tests
python packaging/run.py lint                 ruff and mypy
python packaging/run.py build                the frozen app and the wheel, into dist/
python packaging/run.py verify               test what build made
python packaging/run.py benchmark [PARTS]    the benchmarks, with their peers
python packaging/run.py docs                 regenerate the screenshots and the JSON Schema
python packaging/run.py schema               regenerate only the JSON Schema
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
X_TOOLS = ["xvfb", "xauth", "xdotool", "openbox"]


@dataclass
class Task:
    commands: list[list[str]]  # each is the arguments of one run of Python
    extras: list[str] = field(default_factory=list)
    debian_packages: list[str] = field(default_factory=list)
    runs_in_checkout: bool = True


TASKS = {
    "app": Task([["-m", "rrap_desktop"]], runs_in_checkout=False),
    "test": Task(
        [["-m", "pytest", "-n", "auto", "--maxprocesses", "4"]],
        extras=["test"],
        debian_packages=[*X_TOOLS, "poppler-utils"],
    ),
    "lint": Task([["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]], extras=["test"]),
    "build": Task([["packaging/build_app.py"]], extras=["freeze"], debian_packages=["binutils"]),
    "verify": Task([["-m", "pytest", "tests/distribution"]], extras=["test"], debian_packages=X_TOOLS),
    "benchmark": Task([["-m", "tests.benchmarks"]], extras=["test", "peers"], debian_packages=X_TOOLS),
    "docs": Task([["packaging/make_docs.py"]]),
    "schema": Task([["packaging/make_docs.py", "--schema"]]),
}


def installed_debian_packages() -> set[str]:
    """Their own names, and those that they stand in for."""
    query = ["dpkg-query", "--show", "--showformat", "${db:Status-Status} ${Package} ${Provides}\n"]
    names = set()
    for line in subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines():
        if line.startswith("installed "):
            names.update(line.replace(",", " ").split())
    return names


def apt_install(packages: list[str]) -> bool:
    """Whether it worked. It never asks for a password."""
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        apt = ["sudo", "-n", *apt]
    subprocess.call([*apt, "update"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return subprocess.call([*apt, "install", "-y", "--no-install-recommends", *packages], stdout=sys.stderr) == 0


def install_system_packages(for_task: list[str]) -> None:
    """On Debian and its relatives: install what is missing where we may, and otherwise name it."""
    if not (sys.platform == "linux" and shutil.which("dpkg-query") and shutil.which("apt-get")):
        return
    for_qt = (ROOT / "resources" / "debian-packages.txt").read_text(encoding="utf-8").split()
    installed = installed_debian_packages()
    missing = [name for name in for_qt + for_task if name not in installed]
    if missing and not apt_install(missing):
        print(f"System packages are missing. Run:\n\n    sudo apt-get install {' '.join(missing)}\n", file=sys.stderr)


def install_project(extras: list[str]) -> None:
    """Only when the dependencies have changed, or the extras are new."""
    target = f".[{','.join(extras)}]" if extras else "."
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{target}".encode()).hexdigest()
    record = ENVIRONMENT / "installed.txt"
    installed = []
    if record.exists() and PYTHON.exists():
        installed = record.read_text(encoding="utf-8").split()
    if fingerprint in installed:
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    if not installed:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr) != 0:
        sys.exit("The installation failed; pip's message is above.")
    record.write_text("\n".join([*installed, fingerprint]), encoding="utf-8")


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("RRAP Desktop needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    task = TASKS[sys.argv[1]]
    arguments = sys.argv[2:]
    install_system_packages(task.debian_packages)
    install_project(task.extras)
    folder = ROOT if task.runs_in_checkout else None
    for command in task.commands:
        status = subprocess.call([str(PYTHON), *command, *arguments], cwd=folder)
        if status != 0:
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
