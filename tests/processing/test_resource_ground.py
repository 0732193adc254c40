"""Blocks and classes belong to the ground: they stay as they are when something else changes."""

import numpy as np
import pytest
from pytest import approx

from support import data, layers
from support.deposits import gaussian_field
from support.session import TEMPORARY, run

FIELD = np.exp(.6 * gaussian_field(np.random.default_rng(3), 90, nugget=.15, side=400))
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
GRADES = 4 * FIELD[PATTERN[:, 1], PATTERN[:, 0]]
SQUARE = {"FIELD": "Zn", "CELL_SIZE": 10, "CUTOFFS": "0", "THICKNESS": 2, "DENSITY": 2.5, "REALISATIONS": 16,
          "OUTPUT_VECTOR": TEMPORARY, "OUTPUT_TABLE": TEMPORARY}


def resource(xy=PATTERN, fields={"Zn": GRADES}, **settings):
    return run("estimateresource", INPUT=layers.points(xy, **fields), **{**SQUARE, **settings})


def box(*edges, **fields):
    return layers.polygons([layers.box(*edges)], **fields)


def blocks_by_place(outcome, group=None):
    blocks = outcome.table("OUTPUT_VECTOR")
    return {(x, y): (grade, high) for x, y, grade, high, own in zip(
        blocks["xc"], blocks["yc"], blocks["estimate"], blocks["q95"],
        blocks.get("group", [None] * len(blocks["xc"]))) if own == group}


def test_depletion_changes_no_other_block():
    whole, mined = blocks_by_place(resource()), blocks_by_place(resource(DEPLETION=box(0, 0, 40, 60)))
    assert len(mined) == len(whole) - 24 and mined == {place: whole[place] for place in mined}


def test_an_added_group_changes_no_other_block():
    """The new seam has more lead than silver assays, and reaches farther."""
    fields = {"Zn": GRADES, "Pb": np.where(PATTERN[:, 0] < 120, GRADES[::-1], np.nan), "Ag": GRADES ** .5}
    other = {"Zn": GRADES, "Pb": GRADES[::-1], "Ag": np.where(PATTERN[:, 0] < 40, GRADES, np.nan)}
    settings = {"GROUP_FIELD": "seam", "OTHER_FIELDS": "Pb;Ag"}
    alone = resource(fields={**fields, "seam": ["b"] * 100}, **settings).table("OUTPUT_VECTOR")
    both = resource(np.r_[PATTERN, PATTERN - 70], {"seam": ["b"] * 100 + ["a"] * 100, **{
        name: np.r_[fields[name], other[name]] for name in fields}}, **settings).table("OUTPUT_VECTOR")
    for column in ("estimate", "q95", "Pb", "Ag"):
        assert both[column][np.equal(both["group"], "b")] == approx(alone[column], rel=1e-4)


def test_a_wider_boundary_changes_the_blocks_far_less_than_another_seed():
    first, wider, reseeded = (blocks_by_place(resource(BOUNDARY=box(*edges), SEED=seed)) for edges, seed in (
        ((0, 0, 200, 200), 1), ((-30, 0, 200, 240), 1), ((0, 0, 200, 200), 2)))

    def change(other):
        return np.mean([abs(other[place][1] / first[place][1] - 1) for place in first])

    assert change(wider) < change(reseeded) / 3


def test_group_1_of_domain_11_and_group_11_of_domain_1_have_their_own_random_numbers():
    zones = layers.polygons([layers.box(0, 0, 200, 200), layers.box(200, 0, 400, 200)], zone=["11", "1"])
    xy = np.r_[PATTERN, PATTERN + (200, 0)]
    found = resource(np.r_[xy, xy], {"Zn": np.tile(GRADES, 4), "seam": ["1"] * 200 + ["11"] * 200},
                     GROUP_FIELD="seam", BOUNDARY=zones, DOMAIN_FIELD="zone",
                     CELL_SIZE=40).table("OUTPUT_TABLE")
    parts = [metal for metal, group, domain in zip(found["metal"], found["group"], found["domain"])
             if "total" not in (group, domain)]
    assert len(set(np.round(parts, 1))) == 4


def test_a_cell_is_a_block_however_few_its_points():
    """The true Walker Lake has 12,600 t above 500 on blocks of 10, and 14,664 t on points."""
    found = run("estimateresource", INPUT=data.samples("walker"), FIELD="V", CELL_SIZE=10, DISCRETISATION=1,
                EXTENT="0.5,260.5,0.5,300.5", CUTOFFS="500", GRADE_UNIT=2, REALISATIONS=40,
                OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")
    assert found["tonnes"] == approx([12600], rel=.07)


def test_a_pillar_between_mined_ground_keeps_its_class():
    mined = layers.polygons([layers.box(0, 0, 90, 200), layers.box(110, 0, 200, 200),
                             layers.box(0, 40, 200, 200)])
    found = resource(EXTENT="0,200,0,200", CLASS_SPACINGS="30,60,120", DEPLETION=mined).table("OUTPUT_TABLE")
    assert dict(zip(found["class"], found["tonnes"])) == approx(
        {"measured": 4000, "indicated": 0, "inferred": 0, "total": 4000})


@pytest.mark.parametrize("rule, changes", [
    ({"CLASS_SPACINGS": "22,44,88"}, [{"CELL_SIZE": size} for size in (8, 20, 32)]),
    ({"PRODUCTION": 200000, "CELL_SIZE": 20, "REALISATIONS": 100}, [{"SEED": seed} for seed in (1, 2, 3)])])
def test_classes_hardly_follow_the_cell_or_the_seed(rule, changes):
    xy = np.unique(np.r_[np.mgrid[10:400:80, 10:400:80].reshape(2, -1).T,
                         np.mgrid[10:260:40, 10:260:40].reshape(2, -1).T,
                         np.mgrid[10:140:20, 10:140:20].reshape(2, -1).T], axis=0)
    tables = [resource(xy, {"Zn": 4 * FIELD[xy[:, 1], xy[:, 0]]}, **{**rule, **change}).table("OUTPUT_TABLE")
              for change in changes]
    shares = np.array([one["tonnes"][:3] / one["tonnes"][-1] for one in tables])
    assert np.ptp(shares, axis=0).max() < .05 and (shares.max(axis=0) > .05).sum() >= 2


SHELL = {"DOMAIN_FIELD": "zone", "THICKNESS": None, "THICKNESS_FIELD": "t",
         "BOUNDARY": layers.polygons([layers.box(0, 0, 120, 200), layers.box(120, 0, 200, 200)],
                                     zone=["ore", "waste"])}
SHELL_FIELDS = {"Zn": np.where(PATTERN[:, 0] < 120, GRADES, np.nan), "t": np.where(PATTERN[:, 0] < 120, 2, 0)}


def test_a_domain_of_barren_holes_holds_nothing():
    outcome = resource(fields=SHELL_FIELDS, **SHELL)
    found = outcome.table("OUTPUT_TABLE")
    assert dict(zip(found["domain"], found["tonnes"])) == approx({"ore": 120000, "waste": 0, "total": 120000})
    assert "waste" not in outcome.warnings


@pytest.mark.parametrize("name", ["ordinarykriging", "simplekriging", "universalkriging", "idw"])
def test_an_estimator_gives_such_a_domain_no_thickness(name):
    bands = run(name, INPUT=layers.points(PATTERN, **SHELL_FIELDS), FIELD="Zn", CELL_SIZE=20,
                OUTPUT=TEMPORARY,
                **SHELL).raster()
    assert np.nan_to_num(bands["thickness"]) == approx(np.tile([2] * 6 + [0] * 4, (10, 1)))


@pytest.mark.parametrize("name", ["estimateresource", "ordinarykriging"])
def test_no_grade_is_impossible_where_the_body_thins_out(name):
    thickness = (3 * np.log(FIELD[PATTERN[:, 0] + 100, PATTERN[:, 1] + 100]) + .5).clip(0)
    blocks = run(name, INPUT=layers.points(PATTERN, Zn=GRADES ** 2 / 4, t=thickness), FIELD="Zn", CELL_SIZE=5,
                 THICKNESS_FIELD="t", MODEL="nugget(0.1) + spherical(5, 80)", REALISATIONS=2,
                 OUTPUT=TEMPORARY).raster()
    assert np.nanmin(blocks["estimate"]) >= 0
    assert np.nanmax(blocks["estimate"]) <= (GRADES ** 2 / 4).max() + 1e-4


def test_a_bench_with_three_samples_is_left_out_and_named():
    outcome = resource(np.r_[PATTERN, PATTERN[:3]],
                       {"Zn": np.r_[GRADES, 1, 2, 3], "bench": [1] * 100 + [2] * 3},
                       GROUP_FIELD="bench", EXTENT="0,200,0,200")
    assert outcome.table("OUTPUT_TABLE")["group"] == ["1", "total"]
    assert "Group 2: It is left out" in outcome.warnings


def test_the_models_of_a_grouped_run_can_be_given_back():
    job = {"xy": np.r_[PATTERN, PATTERN], "GROUP_FIELD": "seam", "CELL_SIZE": 40,
           "fields": {"Zn": np.r_[GRADES, 3 * GRADES[::-1]], "seam": ["a"] * 100 + ["b"] * 100}}
    first = resource(**job)
    again = resource(**job, MODEL=first["MODEL_USED"], SCORE_MODEL=first["SCORE_MODEL_USED"])
    assert again["MODEL_USED"] == first["MODEL_USED"] and len(set(first["MODEL_USED"].split("; "))) == 2


def test_each_group_is_checked():
    """One rich hole puts the methods a third apart in the small lens, and the total hides that."""
    small = PATTERN[(PATTERN < 100).all(axis=1)]
    outcome = resource(np.r_[PATTERN, PATTERN, small], {
        "Zn": np.r_[GRADES * 3, GRADES * 3, GRADES[:12] / 4, 30, GRADES[13:25] / 4],
        "lens": ["a"] * 100 + ["b"] * 100 + ["c"] * 25},
        GROUP_FIELD="lens", CELL_SIZE=20, OUTPUT_REPORT=TEMPORARY)
    assert "Group c: " in outcome.warnings and "metal than the table" in outcome.warnings
    assert "They agree within 10%" in outcome.page() and "In each group" in outcome.page()


def test_a_wild_by_product_is_not_blamed_on_the_methods():
    lead = np.r_[GRADES[:55] ** .3, 90, GRADES[56:] ** .3]
    outcome = resource(fields={"Zn": GRADES, "Pb": lead}, OTHER_FIELDS="Pb", OUTPUT_REPORT=TEMPORARY)
    assert "mean grade of Pb differs" in outcome.warnings and "They agree within 10%" in outcome.page()


def test_the_report_says_that_a_cutoff_selects_whole_intercepts():
    outcome = resource(fields={"Zn": GRADES, "t": GRADES[::-1]}, THICKNESS=None, THICKNESS_FIELD="t",
                       CUTOFFS="4", CELL_SIZE=40, OUTPUT_REPORT=TEMPORARY)
    assert "selects whole intercepts" in outcome.page()


def test_a_cutoff_on_a_thickness_in_feet_is_said_to_be_in_metres():
    outcome = run("estimateresource",
                  INPUT=layers.points(PATTERN + (5e5, 5e6), "EPSG:32633", thick_ft=[3] * 100),
                  THICKNESS_FIELD="thick_ft", CUTOFFS="2.33", DENSITY=1.3, REALISATIONS=2)
    assert "Nothing is above a thickness of 2.33 m" in outcome.log
    assert "'thick_ft' is in feet" in outcome.warnings and "give 0.7102" in outcome.warnings


@pytest.mark.parametrize("density, tonnes", [(None, 1200), (1, 400), (2, 800)])
def test_a_density_that_is_given_comes_before_the_blocks_own(density, tonnes):
    blocks = layers.squares([(5, 5), (15, 5)], 10, estimate=[1, 2], density=[3, 3])
    outcome = run("gradetonnage", INPUT_BLOCKS=blocks, THICKNESS=2, DENSITY=density, CUTOFFS="0",
                  OUTPUT=TEMPORARY)
    assert outcome.table()["tonnes"] == approx([tonnes])
    assert ("own density" in outcome.warnings) == (density == 1)


@pytest.mark.parametrize("cell", [5, 10, 20])
def test_smoothing_leaves_a_pattern_its_class_out_to_its_last_holes(cell):
    found = resource(CLASS_SPACINGS="25,50,100", CELL_SIZE=cell, EXTENT="0,200,0,200").table("OUTPUT_TABLE")
    assert found["class"][0] == "measured" and found["tonnes"][0] > 180 * 180 * 2 * 2.5
