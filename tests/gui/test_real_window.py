import sys

import pytest

import rrap_desktop as rrap
from rrap_desktop.model.structure import Parallel
from tests.support.screen import eventually, needs_x, optimise_the_first_example, virtual_screen

pytestmark = needs_x
PROGRAM = sys.executable, "-m", "rrap_desktop"
FIRST_PALETTE_ITEM, MIDDLE_OF_DIAGRAM = (60, 90), (580, 290)


@pytest.fixture
def screen(tmp_path):
    with virtual_screen(tmp_path) as opened:
        yield opened
    assert not list(tmp_path.rglob("errors.log"))


def test_the_first_launch_optimises_the_bridge_and_quits_cleanly(screen, tmp_path):
    program = screen.launch(*PROGRAM)
    optimise_the_first_example(screen, tmp_path / "p.rrap")
    assert rrap.load(tmp_path / "p.rrap").current_run.status == "optimal"
    screen.focus("^p .* RRAP Desktop")
    screen.do("key", "ctrl+q")
    assert program.wait(60) == 0


def test_real_drags_survive_a_kill(screen, tmp_path):
    program = screen.launch(*PROGRAM)
    screen.focus("^Untitled")
    screen.drag(FIRST_PALETTE_ITEM, MIDDLE_OF_DIAGRAM)
    screen.drag(FIRST_PALETTE_ITEM, (MIDDLE_OF_DIAGRAM[0], MIDDLE_OF_DIAGRAM[1] + 60))
    drawn = Parallel(parallel=("1", "2"))
    eventually(lambda: [rrap.load(each).structure for each in tmp_path.rglob("recovery/*.rrap")] == [drawn])
    program.kill()
    program.wait()

    screen.launch(*PROGRAM)
    screen.focus("^RRAP Desktop$")
    screen.do("key", "Return")
    screen.focus(r"Untitled\*")
    screen.save_as(tmp_path / "p.rrap")
    assert rrap.load(tmp_path / "p.rrap").structure == drawn
    eventually(lambda: not list(tmp_path.rglob("recovery/*.rrap")))
