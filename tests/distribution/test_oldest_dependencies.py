"""The lowest version of each dependency that pyproject.toml allows is really enough."""

import subprocess
import sys

import pytest

from tests.support.installing import PROJECT, ROOT, install, linux_only


@linux_only
@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the oldest dependencies have no wheels for this Python")
def test_the_suite_passes_with_the_oldest_dependencies(tmp_path):
    oldest = [each.replace(">=", "==") for each in PROJECT["dependencies"]]
    tools = [each for each in PROJECT["optional-dependencies"]["test"] if not each.startswith(("ruff", "mypy"))]
    programs = install(tmp_path, *oldest, *tools)
    # The generated schema's wording follows pydantic's version, and the random edits are slow.
    leave_out = ["-k", "not random_edits and not schema_is_current"]
    assert subprocess.call([programs / "python", "-m", "pytest", "-q", "-n", "2", *leave_out], cwd=ROOT) == 0
