"""infillholes: where the holes go for each aim, and what they promise."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.distance import cdist, pdist

from support import data, layers
from support.deposits import gaussian_field
from support.session import TEMPORARY, Refusal, run

TOTAL_METAL, CLASS, INDICATED = 1, 2, 2
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
NOISE = gaussian_field(np.random.default_rng(1), 50, nugget=.1, side=200)
SQUARE = {"FIELD": "Zn", "EXTENT": "0,200,0,200", "CELL_SIZE": 5, "THICKNESS": 2, "DENSITY": 2.5,
          "REALISATIONS": 56, "CUTOFFS": "4", "OUTPUT_DEPOSIT": TEMPORARY}


def noise_at(xy):
    return NOISE[xy[:, 1].astype(int), xy[:, 0].astype(int)]


def rising_east(xy):
    """It passes the cutoff of 4 near x = 100."""
    return 4 * np.exp((xy[:, 0] - 100) / 60 + .2 * noise_at(xy))


def model(xy, fields, **settings):
    return run("estimateresource", INPUT=layers.points(xy, **fields),
               **{**SQUARE, **settings})["OUTPUT_DEPOSIT"]


@pytest.fixture(scope="module")
def ramp():
    return model(PATTERN, {"Zn": rising_east(PATTERN)})


def infill(deposit, **settings):
    outcome = run("infillholes", DEPOSIT=deposit, OUTPUT=TEMPORARY, OUTPUT_REPORT=TEMPORARY, **settings)
    return outcome, outcome.table()


def test_holes_go_to_the_edge_of_the_ore(ramp):
    outcome, holes = infill(ramp, COUNT=10)
    assert list(holes["rank"]) == list(range(1, 11)) and not outcome.warnings
    assert np.abs(holes["x"] - 100).max() < 25 and np.ptp(holes["y"]) > 140
    assert holes["total_gain"] == approx(holes["gain"].cumsum()) and holes["gain"][0] > holes["gain"][-1] > 0
    assert holes["distance"] == approx(cdist(holes["xy"], PATTERN).min(axis=1))
    assert np.abs(infill(ramp, COUNT=5, CUTOFF=8)[1]["x"] - 142).max() < 25
    assert len(infill(ramp)[1]["rank"]) == 20


def test_a_value_or_a_price_turns_the_gain_into_money(ramp):
    metal = infill(ramp, COUNT=12)[1]
    cost = float(2000 * metal["gain"][5:7].mean())
    by_value, valued = infill(ramp, COUNT=12, VALUE='20 * "Zn" - 80', COST=cost)
    priced = infill(ramp, COUNT=12, PRICE=2000, COST=cost)[1]
    assert valued["gain"] == approx(2000 * metal["gain"], rel=1e-3) == priced["gain"]
    paying = np.argmax(valued["total_gain"] - cost * valued["rank"]) + 1
    assert by_value["HOLES_THAT_PAY"] == valued["pays"].sum() == paying < 12
    assert f"stops paying after hole {paying}" in by_value.page()
    assert "no drilling pays" in infill(ramp, COUNT=2, PRICE=1, COST=1e9)[0].log


def test_holes_keep_to_allowed_ground_and_their_spacing(ramp):
    allowed = layers.polygons([layers.box(60, 0, 140, 90), layers.box(99.9, 159.9, 100.1, 160.1)])
    holes = infill(ramp, COUNT=7, ALLOWED=allowed, MIN_SPACING=12,
                   DEPLETION=layers.polygons([layers.box(0, 0, 200, 30)]))[1]
    on_pad = np.abs(holes["xy"] - (100, 160)).max(axis=1) < .1
    assert on_pad.sum() == 1 and (np.abs(holes["xy"][~on_pad] - (100, 60)) < (40, 30)).all()
    assert min(pdist(holes["xy"]).min(), holes["distance"].min()) >= 12 - 1e-6


def test_a_plan_is_ranked_and_set_against_the_proposal(ramp):
    own = infill(ramp, COUNT=4)[1]
    same = infill(ramp, PLAN=layers.points(own["xy"][::-1]))[0]
    assert same["TOTAL_GAIN"] == approx(own["total_gain"][-1], rel=1e-3)
    plan = layers.points([(20, 100), (900, 0), own["xy"][0], (110, 110)],
                         name=["waste", "far", "<edge>", "twin"])
    outcome, holes = infill(ramp, PLAN=plan)
    assert holes["name"][:2] == ["<edge>", "twin"] and holes["gain"][2:].max() < .05 * holes["gain"][0]
    assert "1 holes of PLAN lie far" in outcome.warnings and "&lt;edge&gt;" in outcome.page()
    assert f"achieves {holes['total_gain'][-1] / own['total_gain'][-1]:.0%} of" in outcome.log
    assert infill(ramp, PLAN=plan, COUNT=1)[1]["name"] == ["<edge>"]


def test_the_total_is_narrowed_in_the_gap():
    xy = PATTERN[(np.abs(PATTERN - (60, 140)) > 40).any(axis=1)]
    deposit = model(xy, {"Zn": 4 * np.exp(.3 * noise_at(xy))}, CUTOFFS="0")
    outcome, holes = infill(deposit, AIM=TOTAL_METAL, COUNT=4)
    assert np.abs(holes["xy"] - (60, 140)).max() < 40 and pdist(holes["xy"]).min() > 15
    table = run("statement", DEPOSIT=deposit, OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")
    width = table["metal_p90"][0] - table["metal_p10"][0]
    assert holes["range_left"] + holes["total_gain"] == approx(width)
    assert .05 < outcome["TOTAL_GAIN"] / width < .5
    assert "No cutoff was given" in infill(deposit, COUNT=1)[0].warnings


def test_holes_go_where_the_body_is_thick_or_its_thickness_in_doubt():
    thickness = np.exp((PATTERN[:, 1] - 100) / 50 + .2 * noise_at(PATTERN[::-1]))
    vein = {"THICKNESS_FIELD": "t", "THICKNESS": None, "CELL_SIZE": 10}
    assert infill(model(PATTERN, {"Zn": rising_east(PATTERN), "t": thickness}, **vein),
                  COUNT=4)[1]["y"].min() > 110
    bed = model(PATTERN, {"t": thickness}, **vein, FIELD=None, CUTOFFS="1")
    assert np.abs(infill(bed, COUNT=6)[1]["y"] - 100).max() < 25


def test_a_hole_tells_nothing_of_the_ground_beyond_a_fault():
    xy = PATTERN[np.abs(PATTERN[:, 0] - 100) > 20]
    fault = layers.from_wkt("LineString", ["LINESTRING(100 -300,100 500)"])
    beyond = {"BOUNDARY": layers.polygons([layers.box(100, 0, 200, 200)]), "CUTOFF": 4,
              "PLAN": layers.points([(97, 40), (97, 100), (97, 160)])}
    plain, faulted = (infill(model(xy, {"Zn": 4 * np.exp(.3 * noise_at(xy))}, CELL_SIZE=10, FAULTS=lines),
                             **beyond)[0]["TOTAL_GAIN"] for lines in (None, fault))
    assert faulted < .2 * plain


def test_holes_go_to_the_contact_of_a_rich_rock():
    def inside(xy):
        return 60 - np.linalg.norm(xy - 100, axis=1)
    rich = inside(PATTERN) > 0
    grades = np.where(rich, 8, 1) * np.random.default_rng(1).lognormal(0, .2, len(rich))
    deposit = model(PATTERN, {"Zn": grades, "rock": ["MS" if one else "SH" for one in rich]},
                    ROCK_FIELD="rock",
                    CELL_SIZE=10)
    holes = infill(deposit, COUNT=12)[1]
    assert np.abs(inside(holes["xy"])).max() < 12 and pdist(holes["xy"]).min() > 12


@pytest.mark.parametrize("target, spacings", [(0, "15,25,50"), (INDICATED, "8,15,50")])
def test_the_tonnes_raised_are_those_of_a_new_estimate(target, spacings):
    def classified(xy):
        outcome = run("estimateresource", INPUT=layers.points(xy, Zn=[5] * len(xy)), CLASS_SPACINGS=spacings,
                      **{**SQUARE, "REALISATIONS": 8}, OUTPUT=TEMPORARY)
        classes = outcome.raster()["class"]
        return outcome["OUTPUT_DEPOSIT"], classes.clip(target) if target else classes

    def raised(xy):
        return 125 * np.sign(before - classified(np.r_[PATTERN, xy])[1]).sum()
    deposit, before = classified(PATTERN)
    outcome, holes = infill(deposit, AIM=CLASS, COUNT=25, TARGET_CLASS=target)
    assert outcome["TOTAL_GAIN"] == approx(raised(holes["xy"]))
    assert holes["lost_without"][0] == approx(outcome["TOTAL_GAIN"] - raised(holes["xy"][1:]), abs=1e-6)
    assert outcome["TOTAL_GAIN"] >= .95 * raised(np.mgrid[60:160:20, 60:160:20].reshape(2, -1).T) > 0


def test_a_hole_passes_through_all_seams_only_if_the_old_ones_do():
    seams = ["upper"] * len(PATTERN) + ["lower"] * len(PATTERN)
    grades = {"Zn": np.r_[rising_east(PATTERN), rising_east(PATTERN)], "seam": seams}
    settings = {"GROUP_FIELD": "seam", "CELL_SIZE": 10}
    through = infill(model(np.r_[PATTERN, PATTERN], grades, **settings), COUNT=6)[1]
    apart = infill(model(np.r_[PATTERN, PATTERN + 4], grades, **settings), COUNT=6)[1]
    assert "group" not in through and set(apart["group"]) == {"upper", "lower"}
    assert through["total_gain"][-1] > 1.2 * apart["total_gain"][-1]


def test_targets_on_a_section_lie_on_the_body_in_the_world():
    tables = {key.upper(): str(data.BUNDLED / f"vein_{key}.csv") for key in ("collars", "surveys", "assays")}
    section = run("projecttosection", INPUT=run("intercepts", **tables, FIELD="Au", CUTOFF=.5).layer())
    deposit = run("estimateresource", INPUT=section.layer(), FIELD="grade", THICKNESS_FIELD="thickness",
                  REALISATIONS=24, OUTPUT_DEPOSIT=TEMPORARY)["OUTPUT_DEPOSIT"]
    outcome, holes = infill(deposit, COUNT=5, CUTOFF=3)
    targets = layers.points(np.c_[holes["east"], holes["north"], holes["elevation"]])
    back = run("projecttosection", INPUT=targets, PLANE=section["PLANE"]).table()
    assert back["xy"] == approx(holes["xy"], abs=.01) and np.abs(back["offset"]).max() < 5
    assert infill(deposit, PLAN=targets, CUTOFF=3)[0]["TOTAL_GAIN"] == approx(outcome["TOTAL_GAIN"], rel=1e-3)
    assert "only 24 realisations" in outcome.warnings


@pytest.mark.parametrize("settings, message", [
    (lambda: {"COUNT": 30, "ALLOWED": layers.polygons([layers.box(92, 92, 108, 108)]), "MIN_SPACING": 10},
     r"COUNT is 30, but only \d holes fit.*MIN_SPACING"),
    (lambda: {"MIN_SPACING": 50}, "only 0 holes fit"),
    (lambda: {"ALLOWED": layers.polygons([layers.box(500, 0, 600, 90)])}, "No ground is open"),
    (lambda: {"CUTOFF": 4000}, "no block is in doubt"),
    (lambda: {"CUTOFF": 4000, "AIM": TOTAL_METAL}, "no range to narrow"),
    (lambda: {"AIM": CLASS}, "Set CLASS_SPACINGS"),
    (lambda: {"AIM": CLASS, "CLASS_SPACINGS": "50,60,70"}, "all of it is measured"),
    (lambda: {"COST": 5}, "Give PRICE"),
    (lambda: {"PLAN": layers.points([(900, 0)])}, "No hole of PLAN lies in the model"),
    (lambda: {"PLAN": layers.points([(90, 0)]), "COUNT": 2}, "PLAN has only 1")])
def test_what_cannot_be_planned_says_why(ramp, settings, message):
    with pytest.raises(Refusal, match=message):
        infill(ramp, **settings())
