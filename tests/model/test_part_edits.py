"""Edits of parts, twins and resources keep every figure, or say what would go."""

import pytest

import rrap_desktop as rrap
from rrap_desktop.model import catalogue_edits, clips, kept_designs, resource_edits, twin_edits
from rrap_desktop.model.catalogue_edits import PartKey
from rrap_desktop.model.cautions import cautions
from rrap_desktop.model.deleting import delete
from rrap_desktop.model.edits import add_subsystems
from rrap_desktop.model.findings import findings
from rrap_desktop.model.project import empty_project
from rrap_desktop.model.tree_edits import Target
from tests.support.editing import edit_subsystems
from tests.support.plant import plant
from tests.support.problems import stored

FILL = Target((), "fill")


def figures(project):
    evaluation = rrap.evaluate(project)
    return evaluation.q, evaluation.use


def with_kept_design():
    project = plant()
    return kept_designs.keep(project, "Tender", project.design, found_in=project)


def test_a_new_project_and_a_new_block_hold_no_figure():
    project, _ = add_subsystems(empty_project(), FILL)
    assert (project.mission_time, project.limits.by_id, project.design) == (None, {}, {})
    assert {each.field for each in findings(project) if each.blocking} == {"mission_time", "parts"}
    part = catalogue_edits.add_parts(plant(), ["New"]).catalogue[-1]
    assert (part.failure_rate, part.cost, part.amount("power")) == (None, None, None)


@pytest.mark.parametrize(
    ("names", "label"), [(["Air fan 1", "Air fan X2"], "Air fan"), (["Pump 3"], "Pump (2)"), (["A-1"], "Subsystem 5")]
)
def test_an_unnamed_block_is_called_after_its_first_parts(names, label):
    project, _ = add_subsystems(catalogue_edits.add_parts(plant(), names), Target((), "right"))
    project = catalogue_edits.add_candidates(project, ["5", "2"], names)
    assert [project.by_id[key].label for key in "52"] == [label, "Valve"]
    assert project.design["5"].counts == {names[0]: 1}


def test_lists_and_all_designs_follow_a_renamed_part():
    before = with_kept_design()
    after = catalogue_edits.with_parts(before, {PartKey("PX-200"): before.catalogue[1].replace(name="=1+<b>")})
    assert after.by_id["1"].parts == ("PX-100", "=1+<b>")
    assert after.design["1"].part == after.designs[0].design["1"].part == "=1+<b>"
    assert figures(after) == figures(before)


def test_the_loss_of_a_part_is_told_and_its_units_take_another():
    project, used = with_kept_design(), [PartKey("PX-200")]
    loss = catalogue_edits.loss_of_parts(project, used)
    assert '"Pump"' in loss and '"Tender"' in loss
    assert catalogue_edits.loss_of_parts(project, [PartKey("Fan")]) == ""
    assert catalogue_edits.delete_parts(project, used).design["1"].counts == {"PX-100": 2}


def test_a_part_that_only_one_subsystem_had_goes_to_the_catalogue():
    project = stored("parts_14")
    subsystem = project.subsystems[0]
    part = subsystem.candidates[0]
    assert catalogue_edits.remove_candidate(project, [subsystem.id], part.name).catalogue == (part,)


def test_a_loaded_catalogue_brings_its_resources_and_makes_up_no_figure():
    other = catalogue_edits.add_parts(resource_edits.add_resource(empty_project(), "Noise", "dB"), ["Own"])
    loaded = catalogue_edits.load_catalogue(other, catalogue_edits.catalogue_alone(plant()), overwrite=False)
    fan, own = loaded.catalogue_by_name["Fan"], loaded.catalogue_by_name["Own"]
    assert (fan.amount("power"), fan.amount("noise"), own.amount("power")) == (0.1, None, None)
    with pytest.raises(rrap.InputError, match="in W here, but arrives in kW"):
        catalogue_edits.load_catalogue(resource_edits.add_resource(other, "Power", "W"), plant(), overwrite=True)


def test_a_twin_train_is_as_a_copy_of_it_would_be():
    single = delete(plant(), [(1,)])
    twinned, placed = twin_edits.twin_in_parallel(single, [(0,), (1,)])
    assert (twinned, placed) == (plant(), [(1,)])
    assert rrap.evaluate(twinned).q == pytest.approx(rrap.evaluate(single).q ** 2)
    assert figures(twin_edits.made_independent(twinned, "34")) == figures(twinned)


def test_a_twin_takes_over_from_its_deleted_original():
    project = delete(with_kept_design(), [(0,)])
    assert [(each.label, each.twin_of) for each in project.subsystems] == [("Pump B", None), ("Valve B", None)]
    assert figures(project) == figures(delete(plant(), [(1,)]))
    assert project.designs[0].design["3"] == plant().design["1"]


def test_an_entry_for_a_twin_goes_to_its_original_and_names_follow():
    project = edit_subsystems(plant(), ["3"], common_cause=0.1)
    assert project.by_id["1"].common_cause == 0.1
    assert edit_subsystems(project, ["1"], name="Feed").by_id["3"].name == "Feed B"


def test_copied_twins_bring_their_parts_to_another_project():
    pasted, _ = clips.paste(empty_project().replace(mission_time=43_800), clips.copy(plant(), [()]), FILL)
    assert figures(pasted) == figures(plant())
    assert "Fan" not in pasted.catalogue_by_name


def test_a_cut_twin_is_a_twin_again_when_it_is_pasted_back():
    clip, cut = clips.copy(plant(), [(1,)]), delete(plant(), [(1,)])
    assert clips.paste(cut, clip, Target((), "below"))[0] == plant()


def test_the_loss_of_a_resource_is_told():
    assert resource_edits.loss_of_resource(plant(), "power") == ["the figures of 5 parts", "its limit"]
    assert "power" not in rrap.evaluate(resource_edits.delete_resource(plant(), "power")).use


def test_cautions_come_and_go_with_their_cause():
    def fields(project):
        return [each.field for each in cautions(project)]

    assert fields(plant()) == ["common_cause"]
    (hint,) = cautions(edit_subsystems(plant(), ["1"], common_cause=0.02))
    assert hint.hint and hint.message == 'Redundant units of "Valve" are still taken to fail independently.'
    sound = edit_subsystems(plant(), ["1", "2"], common_cause=0.02)
    assert fields(sound) == []
    assert fields(sound.replace(limits={}, objective={})) == ["required"]
    slipped = catalogue_edits.with_parts(sound, {PartKey("V-20"): sound.catalogue[3].replace(failure_rate=250_000)})
    assert fields(slipped) == ["failure_rate"]


@pytest.mark.parametrize(
    ("shape", "hours", "is_told"), [(2.5, 43_800, True), (2.5, 300_000, False), (1, 43_800, False), (0.5, 10, False)]
)
def test_wear_out_far_beyond_the_mission_gets_a_notice(shape, hours, is_told):
    project = edit_subsystems(plant().replace(mission_time=hours), ["2"], life={"model": "weibull", "shape": shape})
    told = [each for each in rrap.evaluate(project).notices if '"V-10" are in effect ignored' in each]
    assert ["(68 years)" in each for each in told] == [True] * is_told
    assert any(each.field == "life" for each in cautions(project)) == is_told


def test_the_loss_of_a_part_in_the_design_is_told():
    in_use, unused = (catalogue_edits.loss_of_parts(plant(), [PartKey(name)]) for name in ("V-10", "V-20"))
    assert in_use == 'The present design uses it in "Valve", and will change.'
    assert unused == 'It is a candidate for "Valve".'


def test_a_twin_is_not_named_like_a_part():
    project = catalogue_edits.add_parts(plant(), ["Pump C"])
    project, _ = twin_edits.twin_in_parallel(project, [(0,)])
    assert [each.label for each in project.subsystems[-2:]] == ["Pump twin", "Valve C"]


@pytest.mark.parametrize(("share", "is_outside"), [(0.4, True), (0.9, False), (1.1, True)])
def test_a_price_from_outside_the_quotes_gets_a_notice(share, is_outside):
    project = stored("series")
    mtbf = 1 / project.design["1"].failure_rate
    quotes = [{"mtbf": share * mtbf, "price": 1}, {"mtbf": 2 * share * mtbf, "price": 3}]
    notices = rrap.evaluate(edit_subsystems(project, ["1"], quotes=quotes)).notices
    assert any("extrapolated" in each for each in notices) == is_outside
