"""Set up a private environment in the checkout, then run something in it. Needs only Python 3.11 or later.

python packaging/run.py app [ARGUMENTS]      the window, or any rrap command
python packaging/run.py test [ARGUMENTS]     the tests
python packaging/run.py lint                 ruff and mypy
python packaging/run.py build                the frozen app and the wheel, into dist/
python packaging/run.py verify               test what build made
python packaging/run.py benchmark [PARTS]    the benchmarks, with their peers
python packaging/run.py docs                 regenerate the screenshots and the JSON Schema
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
X_TOOLS = ["xvfb", "xauth", "xdotool", "openbox"]

# For each task: the extras and further Debian packages that it needs, and what Python then runs.
TASKS = {
    "app": ([], [], [["-m", "rrap_desktop"]]),
    "test": (["test"], X_TOOLS, [["-m", "pytest", "-n", "auto", "--maxprocesses", "4"]]),
    "lint": (["test"], [], [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]]),
    "build": (["freeze"], ["binutils"], [["packaging/build_app.py"]]),
    "verify": (["test"], X_TOOLS, [["-m", "pytest", "tests/distribution"]]),
    "benchmark": (["test", "peers"], X_TOOLS, [["-m", "tests.benchmarks"]]),
    "docs": ([], [], [["packaging/make_docs.py"]]),
}


def install_system_packages(extra: list[str]) -> None:
    """On Debian and its relatives: install what is missing where we may, and otherwise name it."""
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return
    query = ["dpkg-query", "--show", "--showformat", "${db:Status-Status} ${Package} ${Provides}\n"]
    lines = subprocess.run(query, capture_output=True, text=True, check=False).stdout.splitlines()
    present = {word.rstrip(",") for line in lines if line.startswith("installed ") for word in line.split()}
    wanted = (ROOT / "resources" / "debian-packages.txt").read_text().split() + extra
    missing = [name for name in wanted if name not in present]
    if not missing:
        return
    as_root = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not as_root or shutil.which("sudo"):
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.call([*apt, "update"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        if subprocess.call([*apt, "install", "-y", "--no-install-recommends", *missing], stdout=sys.stderr) == 0:
            return
    print(f"System packages are missing. Run:\n\n    sudo apt-get install {' '.join(missing)}\n", file=sys.stderr)


def install_project(extras: list[str]) -> None:
    """Only when the dependencies have changed, or the extras are new."""
    target = f".[{','.join(extras)}]" if extras else "."
    stamp = ENVIRONMENT / "installed.txt"
    entry = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{target}".encode()).hexdigest()
    done = stamp.read_text().split() if stamp.exists() and PYTHON.exists() else []
    if entry in done:
        return
    print(f"Installing into {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    if not done:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target]
    if subprocess.call(pip, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text("\n".join([*done, entry]))


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("RRAP Desktop needs Python 3.11 or later.")
    task, *arguments = sys.argv[1:] or [""]
    if task not in TASKS:
        sys.exit(__doc__)
    extras, packages, commands = TASKS[task]
    install_system_packages(packages)
    install_project(extras)
    folder = None if task == "app" else ROOT
    for command in commands:
        if status := subprocess.call([str(PYTHON), *command, *arguments], cwd=folder):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
