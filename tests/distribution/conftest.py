import subprocess

import pytest

from tests.support.installing import DIST, ROOT, install


@pytest.fixture(scope="session")
def frozen_app(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frozen") / "with a space & é"
    folder.mkdir()
    (archive,) = DIST.glob("rrap-desktop-*.tar.gz")
    subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
    return folder / "rrap-desktop"


@pytest.fixture(scope="session", params=["wheel", "git", "frozen"])
def programs(request, tmp_path_factory):
    """The folder that holds `rrap` and `rrap-desktop`, for each way of getting them."""
    if request.param == "frozen":
        return request.getfixturevalue("frozen_app")
    (wheel,) = DIST.glob("*.whl")
    requirement = wheel if request.param == "wheel" else f"git+{ROOT.as_uri()}"
    return install(tmp_path_factory.mktemp(request.param), requirement)
