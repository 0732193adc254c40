"""Simulated rocks in a resource and its statement, two populations without codes, and the rock map."""

import html
import re

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsApplication

from support import layers, reconciling, rocks
from support.deposits import Deposit, fading_core, gaussian_field, lognormal
from support.session import TEMPORARY, Refusal, run

XY = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
EAST = XY[:, 0] > 120
CODES = list(np.where(EAST, "skarn", "host").astype(object))
NOISE = gaussian_field(np.random.default_rng(1), 60, nugget=.2, side=200)[XY[:, 1], XY[:, 0]]
ZINC = np.where(EAST, 8, 1) * np.exp(.3 * NOISE)
DENSITY = np.where(EAST, 4, 2.5)
OUTPUTS = dict.fromkeys(["OUTPUT", "OUTPUT_VECTOR", "OUTPUT_TABLE"], TEMPORARY)
SQUARE = {"FIELD": "Zn", "ROCK_FIELD": "rock", "EXTENT": "0,200,0,200", "CELL_SIZE": 20, "CUTOFFS": "0",
          "REALISATIONS": 32, **OUTPUTS}
ALWAYS_ONE, PERCENTILE = 1, 2


def resource(fields, xy=XY, **settings):
    return run("estimateresource", INPUT=layers.points(xy, **fields), **{**SQUARE, **settings})


def row(outcome, rock, cutoff=0, **scope):
    table = outcome.table("OUTPUT_TABLE")
    found, = [i for i, name in enumerate(table["rock"]) if name == rock and table["cutoff"][i] == cutoff
              and all(table[key][i] == value for key, value in scope.items())]
    return {name: column[found] for name, column in table.items()}


def text_of(outcome):
    return re.sub(r"\s+", " ", html.unescape(re.sub("<[^>]+>", " ", re.sub(
        "<svg.*?</svg>", "", outcome.page(), flags=re.S))))


@pytest.fixture(scope="module")
def two_rocks(tmp_path_factory):
    """Each rock has one grade and one density, and the contact lies between x = 110 and 130."""
    return resource({"Zn": np.where(EAST, 8, 1), "d": DENSITY, "rock": CODES}, DENSITY_FIELD="d", THICKNESS=2,
                    CUTOFFS="0,4", OUTPUT_DEPOSIT=tmp_path_factory.mktemp("rocks") / "model.gpkg")


def test_each_rock_has_its_own_grade_and_density_and_its_tonnes_have_a_range(two_rocks):
    host, skarn, total = (row(two_rocks, name) for name in ("host", "skarn", "total"))
    assert (host["grade"], skarn["grade"]) == approx((1, 8))
    assert host["tonnes"] / 2.5 + skarn["tonnes"] / 4 == approx(200 * 200 * 2)
    assert skarn["volume"] == approx(skarn["tonnes"] / 4)
    assert 70 * 1600 < skarn["tonnes_p10"] < 80 * 1600 < skarn["tonnes_p90"] < 90 * 1600
    for cutoff in (0, 4):
        for figure in ("tonnes", "metal"):
            assert row(two_rocks, "total", cutoff)[figure] == approx(
                row(two_rocks, "host", cutoff)[figure] + row(two_rocks, "skarn", cutoff)[figure], rel=1e-5)
    assert total["metal"] == approx(host["tonnes"] * .01 + skarn["tonnes"] * .08, rel=1e-5)


def test_blocks_have_the_likeliest_rock_and_each_rocks_chance(two_rocks):
    bands, blocks = two_rocks.raster(), two_rocks.table("OUTPUT_VECTOR")
    assert bands["prob_host"] + bands["prob_skarn"] == approx(1, abs=1e-5)
    assert (bands["rock"] == np.where(np.arange(10) < 6, 1, 2)).all()
    assert "1 = host, 2 = skarn" in two_rocks.log
    assert blocks["rock"] == list(np.where(blocks["xc"] < 120, "host", "skarn"))
    assert (blocks["prob_skarn"] * 400 * 2 * 4).sum() == approx(row(two_rocks, "skarn")["tonnes"], rel=1e-5)
    assert np.median(bands["estimate"][:, :5]) == approx(1, abs=.05)


def statement(estimate, **settings):
    return run("statement", DEPOSIT=estimate["OUTPUT_DEPOSIT"], OUTPUT_TABLE=TEMPORARY, **settings)


def test_a_saved_model_splits_by_rock_and_its_expressions_know_the_rock(two_rocks):
    assert row(statement(two_rocks), "skarn", 4) == approx(row(two_rocks, "skarn", 4))
    only = statement(two_rocks, CONDITION="\"rock\" = 'Skarn'")
    for figure in ("tonnes", "metal", "grade", "tonnes_p10"):
        assert row(only, "total")[figure] == approx(row(two_rocks, "skarn")[figure], rel=1e-5)
    assert row(only, "host")["tonnes"] == 0
    valued = statement(two_rocks, VALUE="\"Zn\" * if(\"rock\" = 'skarn', 10, 3)")
    host, skarn = (row(two_rocks, name)["tonnes"] for name in ("host", "skarn"))
    assert row(valued, "total")["value"] == approx(3 * host + 80 * skarn, rel=1e-5)
    assert row(valued, "skarn")["value_per_t"] == approx(80, rel=1e-5)
    with pytest.raises(Refusal, match="It can be: host, skarn"):
        statement(two_rocks, CONDITION="\"rock\" = 'gneiss'")


def test_rocks_add_up_under_a_bent_value_a_mining_width_and_shapes(two_rocks):
    diluted = statement(two_rocks, VALUE='"Zn" ^ 2', MIN_THICKNESS=4)
    host, skarn, total = (row(diluted, name) for name in ("host", "skarn", "total"))
    assert host["value"] + skarn["value"] == approx(total["value"], rel=1e-5)
    assert (skarn["grade"], skarn["tonnes"]) == approx((4, 2 * row(two_rocks, "skarn")["tonnes"]))
    mined = statement(two_rocks, SHAPES=layers.polygons([layers.box(160, 0, 200, 100)]), CUTOFFS="0")
    assert row(mined, "skarn")["tonnes"] == approx(40 * 100 * 2 * 4, rel=.01)


def test_rocks_lie_within_domains_and_groups_and_share_the_bodys_thickness():
    thickness = np.where(XY[:, 1] > 180, 0, 2 + XY[:, 1] / 200)
    fields = {"Zn": ZINC, "Pb": ZINC / 2 + .1 * NOISE ** 2, "t": thickness,
              "rock": [code if wide else "missed" for code, wide in zip(CODES, thickness)]}
    sides = layers.polygons([layers.box(0, 0, 60, 200), layers.box(60, 0, 200, 200)], side=["west", "east"])
    settings = {"THICKNESS_FIELD": "t", "OTHER_FIELDS": "Pb", "DOMAIN_FIELD": "side", "BOUNDARY": sides}
    outcome = resource(fields, **settings, OUTPUT_REPORT=TEMPORARY)
    assert set(outcome.table("OUTPUT_TABLE")["rock"]) == {"host", "skarn", "total"}
    west = [row(outcome, rock, domain="west")["tonnes"] for rock in ("host", "total")]
    assert west[0] == approx(west[1])
    assert row(outcome, "skarn", domain="total")["Pb_grade"] == approx(fields["Pb"][EAST].mean(), rel=.1)
    assert row(outcome, "total", domain="total")["tonnes"] == approx(thickness.mean() * 200 * 200, rel=.05)
    seams = resource({"Zn": np.r_[ZINC, ZINC], "rock": CODES + ["host"] * 100,
                      "seam": ["a"] * 100 + ["b"] * 100},
                     np.r_[XY, XY], GROUP_FIELD="seam", OUTPUT=None)
    assert row(seams, "host", group="b")["tonnes"] == approx(200 * 200)
    assert row(seams, "skarn", group="a")["tonnes"] == approx(80 * 200, rel=.05)


def test_one_rock_and_rocks_without_a_difference_give_the_single_model():
    plain = resource({"Zn": np.exp(.5 * NOISE)}, ROCK_FIELD=None).raster()
    for codes, said in ((["host"] * 100, "All the samples are in one rock, host"),
                        (CODES, "These rocks share one model")):
        outcome = resource({"Zn": np.exp(.5 * NOISE), "rock": codes}, OUTPUT_REPORT=TEMPORARY)
        assert outcome.raster()["estimate"] == approx(plain["estimate"], rel=1e-5)
        assert said in text_of(outcome)


def test_a_rock_with_one_sample_keeps_its_ground_but_shares_a_model():
    outcome = resource({"Zn": ZINC, "rock": ["dyke" if i == 22 else code for i, code in enumerate(CODES)]})
    assert "borrow the model of the rocks most like them: dyke" in outcome.warnings
    assert 100 < row(outcome, "dyke")["tonnes"] < 2000


def test_a_few_assays_of_waste_in_ore_keep_their_own_grade():
    waste = (XY[:, 0] == 50) & (XY[:, 1] < 80)
    grades = np.where(waste, 10 + XY[:, 1] / 10, 62 + NOISE)
    outcome = resource({"Zn": grades, "rock": np.where(waste, "schist", "ore").tolist()})
    assert row(outcome, "schist")["grade"] == approx(grades[waste].mean(), rel=.02)
    assert "Rock schist" in outcome.warnings


def test_rare_codes_are_joined_and_endless_ones_refused():
    with pytest.raises(Refusal, match="200 different codes.*Group them"):
        resource({"Zn": np.r_[ZINC, ZINC], "rock": [f"r{i}" for i in range(200)]}, np.r_[XY, XY + 5])
    codes = [f"r{i}" if i % 8 == 0 else code for i, code in enumerate(CODES)]
    outcome = resource({"Zn": ZINC, "rock": codes})
    assert "The 13 rarest, with 13 samples, are joined" in outcome.warnings
    assert set(outcome.table("OUTPUT_TABLE")["rock"]) == {"host", "skarn", "other", "total"}
    with pytest.raises(Refusal, match="No sample has a rock"):
        resource({"Zn": ZINC, "rock": [""] * 100})


def test_slips_in_the_codes_are_named():
    codes = [None if i % 11 == 0 else "SKARN" if i == 95 else code for i, code in enumerate(CODES)]
    grades = [*ZINC, None, None, None]
    outcome = resource({"Zn": grades, "d": [None if east else 2.7 for east in EAST] + [None] * 3,
                        "rock": codes + ["dyke"] * 3}, np.r_[XY, XY[:3] + 5], DENSITY_FIELD="d")
    for said in ("10 samples in ore have no rock", "have no grade, and are skipped: dyke (3)",
                 "No sample in the rock SKARN has a value of density"):
        assert said in outcome.warnings
    assert row(outcome, "SKARN")["tonnes"] == approx(80 * 200 * 2.7, rel=.06)


def test_a_code_that_equals_a_cutoff_keeps_both_bands():
    bands = resource({"Zn": ZINC, "rock": np.where(EAST, 30, 2)}, CUTOFFS="2").raster()
    assert [bands[name][0, -1] for name in ("prob_2", "prob_rock_2", "rock")] == approx([1, 0, 30], abs=.1)


def test_a_rich_rock_is_not_capped_as_a_poor_ones_outliers():
    rich = XY[:, 0] > 180
    outcome = resource({"Zn": np.where(rich, 20, 1) * np.exp(.1 * NOISE),
                        "rock": np.where(rich, "b", "a").tolist()},
                       CAPPING=PERCENTILE, PERCENTILE=85, OUTPUT_REPORT=TEMPORARY)
    assert row(outcome, "b")["grade"] == approx(20 * np.exp(.1 * NOISE[rich]).mean(), rel=.08)


@pytest.mark.parametrize("grades, kind", [
    (ZINC, "Hard"), (np.exp(XY[:, 0] / 60 + .1 * NOISE), "Gradual"), (np.exp(NOISE), "No sure change")])
def test_the_report_tells_a_hard_contact_from_a_gradual_one(grades, kind):
    text = text_of(resource({"Zn": grades, "rock": CODES}, OUTPUT_REPORT=TEMPORARY))
    means = re.search(r"host \| skarn \d+ \S+ \| \S+ (\S+) \| (\S+) " + kind, text)
    assert list(map(float, means.groups())) == approx([grades[~EAST].mean(), grades[EAST].mean()], rel=.01)


def test_shuffled_rows_and_thread_counts_change_no_bit():
    deposit, codes, _ = rocks.drilled(np.random.default_rng(3), rocks.three_rocks, "random", 90)

    def results(order, threads):
        QgsApplication.setMaxThreads(threads)
        try:
            holes = layers.points(deposit.xy[order], Zn=deposit.assays["z"][order],
                                  rock=codes[order].tolist())
            return [run("estimateresource", INPUT=holes, **SQUARE).raster(),
                    run("rockmap", INPUT=holes, ROCK_FIELD="rock", REALISATIONS=16,
                        OUTPUT=TEMPORARY).raster()]
        finally:
            QgsApplication.setMaxThreads(-1)

    order = np.arange(len(codes))
    for first, second in zip(results(order, 1), results(np.random.default_rng(1).permutation(order), 3)):
        np.testing.assert_equal(dict(first), dict(second))


def test_two_populations_are_found_only_where_they_are():
    deposit, _, _ = rocks.drilled(np.random.default_rng(2), lambda random: rocks.graded(
        random, rocks.body(random, .3).astype(int), [1, 12]), "square", 200)
    two, one = (reconciling.estimate(deposit, [0], REALISATIONS=32, POPULATIONS=way)
                for way in (0, ALWAYS_ONE))
    assert "clearly fall into two populations" in two.log and "two populations" not in one.log
    assert "rock" not in two.table("OUTPUT_TABLE") and "rock" not in two.raster()
    errors = [reconciling.block_error(outcome.raster()["estimate"], deposit) for outcome in (two, one)]
    assert errors[0] < errors[1]
    for ground in (lognormal, fading_core):
        smooth = reconciling.estimate(Deposit.synthetic(5, ground, "square", 200), [0], REALISATIONS=8)
        assert "clearly fall" not in smooth.log


def rock_map(xy, codes, **settings):
    return run("rockmap", INPUT=layers.points(xy, rock=list(codes)), ROCK_FIELD="rock", OUTPUT=TEMPORARY,
               OUTPUT_VECTOR=TEMPORARY, **settings)


def test_the_rock_map_beats_the_nearest_hole_and_its_polygons_are_domains():
    random = np.random.default_rng(4)
    truth = rocks.three_rocks(random)["rock"]
    xy = np.unique(random.integers(0, 300, (150, 2)), axis=0)
    codes = truth[xy[:, 1], xy[:, 0]]
    outcome = rock_map(xy + .5, codes, EXTENT="0,300,0,300", CELL_SIZE=5, REALISATIONS=64)
    bands, polygons = outcome.raster(), outcome.table("OUTPUT_VECTOR")
    cells, true = bands.centres(), truth[2::5, 2::5][::-1].ravel()
    nearest = codes[np.linalg.norm(cells[:, None] - xy, axis=2).argmin(axis=1)]
    right = bands["rock"].ravel() == true
    assert right.mean() > np.mean(nearest == true)
    chances = np.array([bands[f"prob_{k}"].ravel() for k in range(3)])
    assert chances.sum(axis=0) == approx(1, abs=1e-5)
    # Real contacts are never as smooth as these, and the model allows for that, so it is a little too modest.
    assert right.mean() - .1 < chances.max(axis=0).mean() < right.mean() + .03
    assert polygons["rock"] == ["0", "1", "2"] and polygons["area"].sum() == approx(300 * 300)
    assert polygons["area"] == approx([25 * (bands["rock"] == k).sum() for k in range(3)], rel=.03)
    kriged = run("ordinarykriging", INPUT=layers.points(xy + .5, z=codes + xy[:, 0] / 3000), FIELD="z",
                 CELL_SIZE=10,
                 BOUNDARY=outcome.layer("OUTPUT_VECTOR"), DOMAIN_FIELD="rock", OUTPUT=TEMPORARY)
    assert np.isfinite(kriged.raster()["estimate"]).all()


@pytest.mark.parametrize("xy, codes, areas", [
    (XY, ["host"] * 100, [40000]), (np.r_[XY, XY, XY], CODES * 2 + ["host"] * 100, [24000, 16000])])
def test_the_rock_map_of_plain_cases(xy, codes, areas):
    assert rock_map(xy, codes, EXTENT="0,200,0,200").table("OUTPUT_VECTOR")["area"] == approx(areas, rel=.05)


def test_a_contact_follows_a_fault_between_the_holes():
    fault = layers.from_wkt("LineString", ["LineString(114 -50, 114 250)"])
    plain, faulted = (rock_map(XY, CODES, EXTENT="0,200,0,200", CELL_SIZE=2, REALISATIONS=64, FAULTS=lines)
                      .raster()["prob_skarn"][:, 118 // 2].mean() for lines in (None, fault))
    assert plain < .55 and faulted > .75


def test_two_holes_each_lie_in_their_own_rock():
    bands = rock_map([(55, 105), (155, 105)], "ab", EXTENT="0,200,0,200", CELL_SIZE=10).raster()
    assert (bands["rock"][9, 5], bands["rock"][9, 15]) == (1, 2)


def test_names_as_a_grade_point_to_the_rock_map():
    with pytest.raises(Refusal, match="rockmap"):
        run("indicatorkriging", INPUT=layers.points(XY, weath=["FR", "OX", "TR", "TR"] * 25), FIELD="weath",
            OUTPUT=TEMPORARY)
