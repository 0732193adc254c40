"""What OreStat chooses by itself, on synthetic drilling whose right answer is plain arithmetic."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from support import data, layers
from support.session import TEMPORARY, Refusal, estimate_at, run

CONVEX_HULL, DRILLED_GROUND, GRADE_SHELL = range(3)
LINEAR, QUADRATIC = range(2)
BELOW_DETECTION = 1
UNCLASSIFIED, MEASURED, INDICATED, INFERRED = range(4)
MODEL = "nugget(0.02) + spherical(0.08, 150)"


def pattern(columns, rows, step, corner=(1000, 1000)):
    return np.mgrid[:columns, :rows].reshape(2, -1).T * np.array(step, dtype=float) + corner


def noisy(count, mean=1.0, seed=1):
    return mean * np.exp(np.random.default_rng(seed).normal(0, .25, count))


PATCHES = np.r_[pattern(8, 8, 25), pattern(8, 8, 25, (1800, 1800))]
ORE = pattern(10, 10, 25)
SCOUTS = np.delete(pattern(5, 5, 500, (112, 112)), 12, axis=0)
UTM = pattern(8, 8, 50, (500000, 6650000))


def ore_among_scouts():
    return layers.points(np.r_[ORE, SCOUTS], z=np.r_[noisy(100), noisy(24, .02)])


def outline(samples, method, **more):
    return run("outline", INPUT=samples, METHOD=method, OUTPUT=TEMPORARY, **more)


def test_drilled_ground_leaves_out_the_gap_between_patches():
    ground = outline(layers.points(PATCHES), DRILLED_GROUND)
    assert ground.table()["area"] == pytest.approx([2 * 200 * 200], rel=.01)
    shape = next(ground.layer().getFeatures()).geometry()
    assert shape.isGeosValid() and len(shape.asMultiPolygon()) == 2


def test_the_outline_is_still_the_hull_by_default():
    hull = run("outline", INPUT=layers.points(PATCHES), OUTPUT=TEMPORARY).table()
    assert hull["area"] == pytest.approx([1000 * 1000 - 800 * 800], rel=.04)


def test_a_given_spacing_joins_the_scout_holes():
    ground = outline(ore_among_scouts(), DRILLED_GROUND, SPACING=500).table()
    assert ground["area"] == pytest.approx([2500 * 2500], rel=.01)


def test_walker_lake_is_one_area():
    ground = outline(data.samples("walker"), DRILLED_GROUND)
    parts = next(ground.layer().getFeatures()).geometry().asMultiPolygon()
    assert [len(rings) for rings in parts] == [1]
    assert ground.table()["area"] == pytest.approx([260 * 300], rel=.03)


def test_a_resource_counts_only_the_drilled_patches():
    table = run("estimateresource", INPUT=layers.points(PATCHES, z=noisy(128)), FIELD="z",
                THICKNESS=10, DENSITY=2.5, CUTOFFS="0", REALISATIONS=5,
                OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")
    assert table["tonnes"][0] == pytest.approx(2e6, rel=.01)


def test_scout_holes_do_not_spread_the_ore():
    table = run("estimateresource", INPUT=ore_among_scouts(), FIELD="z", THICKNESS=15, DENSITY=2.5,
                CUTOFFS="0.5", REALISATIONS=5, OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")
    assert table["tonnes"][0] == pytest.approx(250 * 250 * 15 * 2.5, rel=.1)


def test_declustering_gives_the_edges_of_a_patch_no_undrilled_ground():
    weights = run("decluster", INPUT=layers.points(PATCHES, z=noisy(128)), FIELD="z",
                  OUTPUT=TEMPORARY).table()["weight"]
    assert_allclose(weights, 1, atol=.06)  # a corner is rounded, and loses 5%


@pytest.mark.parametrize("samples, size", [
    pytest.param(ore_among_scouts, 10, id="ore among scouts"),
    pytest.param(lambda: layers.points(pattern(30, 30, 40), z=noisy(900)), 20, id="even pattern"),
    pytest.param(lambda: layers.points(np.r_[pattern(20, 20, 100), pattern(9, 9, 20, (1510, 1510))],
                                       z=np.r_[noisy(400, .05), noisy(81, 2)]), 10, id="rich infill"),
    pytest.param(lambda: layers.points(np.r_[pattern(20, 20, 100), pattern(9, 9, 20, (1510, 1510))],
                                       z=noisy(481)), 50, id="infill like the rest")])
def test_the_cell_size_follows_the_drilling_of_the_ore(samples, size):
    cells = run("nearestneighbour", INPUT=samples(), FIELD="z", OUTPUT=TEMPORARY).raster()
    assert cells.transform[1] == size


def half_ore():
    return layers.points(ORE, z=np.where(ORE[:, 0] < 1090, noisy(100, 3), noisy(100, .1)))


def test_a_grade_shell_runs_half_way_between_ore_and_waste():
    shell = outline(half_ore(), GRADE_SHELL, FIELD="z", CUTOFF=1).table()
    assert shell["domain"] == ["ore", "waste"]
    assert shell["area"] == pytest.approx([100 * 250, 150 * 250], rel=.005)


def test_a_grade_shell_serves_as_domains():
    xy, grades = data.scattered(200)
    samples = layers.points(xy, z=grades)
    shell = outline(samples, GRADE_SHELL, FIELD="z", CUTOFF=1.2)
    assert all(part.geometry().isGeosValid() for part in shell.layer().getFeatures())
    kriged = run("ordinarykriging", INPUT=samples, FIELD="z", MODEL=MODEL, BOUNDARY=shell.layer(),
                 DOMAIN_FIELD="domain", OUTPUT=TEMPORARY)
    counts = [int(count) for count in re.findall(r": (\d+) samples\.", kriged.log)]
    assert counts == [np.sum(grades > 1.2), np.sum(grades <= 1.2)]


def test_barren_intercepts_close_a_grade_shell():
    hit = ORE[:, 0] < 1090
    samples = layers.points(ORE, grade=np.where(hit, 2, None), thickness=3 * hit,
                            accumulation=6 * hit)
    shell = outline(samples, GRADE_SHELL, FIELD="grade", CUTOFF=1).table()
    assert shell["area"] == pytest.approx([100 * 250, 150 * 250], rel=.005)


def test_a_spotted_grade_shell_is_warned_of():
    shell = outline(layers.points(ORE, z=noisy(100)), GRADE_SHELL, FIELD="z", CUTOFF=1.3)
    assert "not continuous" in shell.warnings


@pytest.mark.parametrize("settings, message", [
    ({"FIELD": "z"}, "Set FIELD and CUTOFF"), ({"CUTOFF": 1}, "Set FIELD and CUTOFF"),
    ({"FIELD": "z", "CUTOFF": 99}, "No sample is above")])
def test_a_grade_shell_that_cannot_be_drawn(settings, message):
    with pytest.raises(Refusal, match=message):
        outline(half_ore(), GRADE_SHELL, **settings)


def with_stray(place):
    return layers.points(np.r_[UTM, [place]], z=np.r_[noisy(64), 9],
                         BHID=[f"H{hole}" for hole in range(65)])


@pytest.mark.parametrize("place", [(0, 0), (6650000, 500000), (510000, 6650000)])
@pytest.mark.parametrize("name", ["ordinarykriging", "simplekriging", "idw"])
def test_a_stray_is_named_and_changes_nothing(name, place):
    clean = run(name, INPUT=layers.points(UTM, z=noisy(64)), FIELD="z", OUTPUT=TEMPORARY)
    found = run(name, INPUT=with_stray(place), FIELD="z", OUTPUT=TEMPORARY)
    assert_array_equal(found.raster()["estimate"], clean.raster()["estimate"])
    assert "hole H64" in found.warnings and found["SAMPLES_SKIPPED"] == 1


@pytest.mark.parametrize("method", [CONVEX_HULL, DRILLED_GROUND])
def test_a_stray_is_no_part_of_the_outline(method):
    assert outline(with_stray((0, 0)), method).table()["area"] == pytest.approx([16e4], rel=.005)


def test_a_far_sample_inside_the_boundary_is_no_stray():
    boundary = layers.polygons([layers.box(499000, 6649000, 511000, 6651000)])
    found = run("idw", INPUT=with_stray((510000, 6650000)), FIELD="z", BOUNDARY=boundary,
                CELL_SIZE=500, OUTPUT=TEMPORARY)
    assert found["SAMPLES_USED"] == 65


def warnings_for(samples, field="z"):
    return run("nearestneighbour", INPUT=samples, FIELD=field, OUTPUT=TEMPORARY).warnings


def test_stacked_benches_are_warned_of():
    benches = np.concatenate([np.c_[ORE + 1.2 * bench, np.full(100, 95 - 10 * bench)]
                              for bench in range(10)])
    assert re.search("Z from 5 to 95.*one bench", warnings_for(layers.points(benches, z=noisy(1000))))


def test_an_inclined_sheet_is_not_stacked():
    assert warnings_for(layers.points(np.c_[ORE, 2 * ORE[:, 0]], z=noisy(100))) == ""


@pytest.mark.parametrize("field, values, warning", [
    ("X", ORE[:, 0], "like a coordinate"), ("Northing", ORE[:, 1] + 7e6, "like a coordinate"),
    ("along", ORE[:, 0], "like a coordinate"), ("RL", noisy(100, 300), "like a coordinate"),
    ("fid", np.arange(100), "like an id"), ("HOLE_ID", np.arange(100), "like an id"),
    ("Cu_pct", noisy(100, 90), "above 100"), ("Zn (%)", noisy(100, 5000), "above 100"),
    ("Y (ppm)", noisy(100, 250), None), ("z", noisy(100), None), ("Fe_pct", noisy(100, 30), None)],
    ids=lambda value: value if isinstance(value, str) else "")
def test_a_field_that_cannot_be_a_grade(field, values, warning):
    found = warnings_for(layers.points(ORE, **{field: values}), field)
    assert warning in found if warning else found == ""


def test_a_swath_compares_only_what_is_inside_the_boundary():
    samples = ore_among_scouts()
    blocks = run("nearestneighbour", INPUT=samples, FIELD="z", CELL_SIZE=12.5,
                 EXTENT="0,2250,0,2250", OUTPUT=TEMPORARY)["OUTPUT"]
    boundary = layers.polygons([layers.box(987.5, 987.5, 1237.5, 1237.5)])
    inside = run("swath", INPUT=samples, FIELD="z", INPUT_RASTER=blocks, BOUNDARY=boundary)
    assert inside["SAMPLES_USED"] == 100 and abs(inside["BIAS"]) < .002


def test_a_swath_weighs_each_sample_by_the_ground_that_was_estimated():
    # The nearest-sample estimate has the polygonal mean over its own ground, whatever that is.
    samples = ore_among_scouts()
    blocks = run("nearestneighbour", INPUT=samples, FIELD="z", CELL_SIZE=10,
                 EXTENT="600,1700,600,1700", OUTPUT=TEMPORARY)["OUTPUT"]
    assert abs(run("swath", INPUT=samples, FIELD="z", INPUT_RASTER=blocks)["BIAS"]) < .01


def sample_lines(error, azimuth=0, step=10):
    turn = np.radians(azimuth)
    rotation = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    xy = pattern(5, 600 // step, (200, step), (0, 0))
    xy += np.random.default_rng(1).normal(0, error, xy.shape)
    grades = 1 + xy[:, 0] / 1000 + np.random.default_rng(2).normal(0, .15, len(xy))
    targets = pattern(40, 12, (20, 50), (3, 20))
    return layers.points(xy @ rotation, z=grades), targets @ rotation, 1 + targets[:, 0] / 1000


@pytest.mark.parametrize("drift", [LINEAR, QUADRATIC])
@pytest.mark.parametrize("error, azimuth, step", [(.3, 0, 10), (0, 0, 10), (3, 35, 10), (.1, 80, 1)])
def test_universal_kriging_between_lines_of_samples(drift, error, azimuth, step):
    samples, targets, trend = sample_lines(error, azimuth, step)
    found = estimate_at("universalkriging", samples, targets, DRIFT=drift, MODEL=MODEL)
    assert_allclose(found["estimate"], trend, atol=3 * .15)


def test_universal_kriging_counts_the_samples_that_it_added():
    found = estimate_at("universalkriging", sample_lines(.3)[0], [(0, 305), (30, 305)], MODEL=MODEL,
                        DIAGNOSTICS=True)
    assert found["samples"][0] == 24 and found["samples"][1] > 24


def test_universal_kriging_leaves_empty_what_the_radius_cannot_support():
    found = estimate_at("universalkriging", sample_lines(.3)[0], [(0, 305), (30, 305)], MODEL=MODEL,
                        SEARCH_RADIUS=120)
    assert_array_equal(np.isnan(found["estimate"]), [False, True])


INFILLED = np.r_[pattern(9, 9, 80), pattern(10, 10, 20, (1210, 1210))]


def estimated(samples):
    return run("idw", INPUT=samples, FIELD="z", CELL_SIZE=10, EXTENT="800,1840,800,1840",
               SEARCH_RADIUS=200, OUTPUT=TEMPORARY, OUTPUT_VECTOR=TEMPORARY)


def classified(samples, **blocks):
    return run("classify", INPUT=samples, CLASS_SPACINGS="25,50,100", OUTPUT=TEMPORARY,
               OUTPUT_VECTOR=TEMPORARY, **blocks)


def test_classes_follow_the_drill_spacing():
    samples = layers.points(INFILLED, z=noisy(len(INFILLED)))
    grades = estimated(samples)
    cells = classified(samples, INPUT_RASTER=grades["OUTPUT"]).raster()
    assert list(cells) == [*grades.raster(), "class"]
    assert_array_equal(cells["estimate"], grades.raster()["estimate"])
    assert_array_equal(np.isnan(cells["class"]), np.isnan(cells["estimate"]))
    for place, expected in [((1305, 1305), MEASURED), ((1305, 1415), INDICATED),
                            ((1085, 1565), INFERRED), ((1305, 885), UNCLASSIFIED)]:
        assert cells["class"].ravel()[np.all(cells.centres() == place, axis=1)] == [expected]


def test_blocks_get_the_classes_of_the_same_raster():
    samples = layers.points(INFILLED, z=noisy(len(INFILLED)))
    grades = estimated(samples)
    from_raster = classified(samples, INPUT_RASTER=grades["OUTPUT"])
    from_blocks = classified(samples, INPUT_BLOCKS=grades.layer("OUTPUT_VECTOR"))
    classes = from_blocks.table("OUTPUT_VECTOR")["class"]
    assert_array_equal(classes, from_raster.raster()["class"].ravel())
    assert_array_equal(classes[~np.isnan(classes)], from_raster.table("OUTPUT_VECTOR")["class"])
    assert from_blocks["MEASURED_AREA"] == 100 * np.sum(classes == MEASURED)


def test_the_composites_of_one_hole_do_not_make_it_measured():
    collars = pattern(9, 9, 80)
    xy = np.concatenate([collars + (0, 4 * depth) for depth in range(5)])
    samples = layers.points(xy, z=noisy(len(xy)), hole=[f"H{i % 81}" for i in range(len(xy))])
    found = classified(samples, INPUT_RASTER=estimated(samples)["OUTPUT"])
    assert found["MEASURED_AREA"] == found["INDICATED_AREA"] == 0
    assert found["INFERRED_AREA"] > 640 * 640


def test_sub_blocks_take_their_parents_class():
    parents = pattern(16, 16, 40, (1020, 1020))
    shapes = [layers.box(x - 20, y - 20, x + 20, y + 20) for x, y in parents[16:]]
    shapes += [layers.box(x - 20, y + low, x + 20, y + low + 10)
               for x, y in parents[:16] for low in (-20, -10, 0, 10)]
    samples = layers.points(pattern(20, 8, 40, (920, 920)))
    split = classified(samples, INPUT_BLOCKS=layers.polygons(shapes, estimate=np.ones(len(shapes))))
    whole = classified(samples, INPUT_BLOCKS=layers.squares(parents, 40, estimate=np.ones(256)))
    expected = whole.table("OUTPUT_VECTOR")["class"]
    assert len(set(expected[:16])) > 1
    assert_array_equal(split.table("OUTPUT_VECTOR")["class"],
                       np.r_[expected[16:], np.repeat(expected[:16], 4)])


@pytest.mark.parametrize("settings, message", [
    ({"CLASS_SPACINGS": "100,50,25", "OUTPUT_VECTOR": TEMPORARY}, "rising order"),
    ({"CLASS_SPACINGS": "25,50", "OUTPUT_VECTOR": TEMPORARY}, "three distances"),
    ({"CLASS_SPACINGS": "25,50,100", "OUTPUT": TEMPORARY}, "Set OUTPUT_VECTOR")])
def test_classes_that_cannot_be_made(settings, message):
    with pytest.raises(Refusal, match=message):
        run("classify", INPUT=layers.points(ORE),
            INPUT_BLOCKS=layers.squares(ORE, 25, estimate=noisy(100)), **settings)


def test_blocks_away_from_the_holes_are_warned_of():
    found = classified(layers.points(UTM), INPUT_BLOCKS=layers.squares(ORE, 25, estimate=noisy(100)))
    assert "No block has a class" in found.warnings


@pytest.mark.parametrize("name, settings, output", [
    ("outline", {"METHOD": DRILLED_GROUND}, "OUTPUT"),
    ("idw", {"FIELD": "z"}, "OUTPUT_VECTOR"), ("capoutliers", {"FIELD": "z"}, "OUTPUT")])
def test_what_is_made_on_a_section_goes_back_to_its_plane(name, settings, output):
    sheet = layers.points(np.c_[ORE, 2 * ORE[:, 0]], z=noisy(100))
    section = run("projecttosection", INPUT=sheet, OUTPUT=TEMPORARY)
    made = run(name, INPUT=section.layer(), **settings, **{output: TEMPORARY})
    back = run("projecttosection", INPUT=made.layer(output), INVERSE=True, OUTPUT=TEMPORARY)
    corner = next(back.layer().getFeatures()).geometry().vertexAt(0)
    assert corner.z() == pytest.approx(2 * corner.x())


def test_below_detection_is_no_rule_for_a_thickness():
    samples = layers.points(ORE, z=noisy(100), t=np.r_[-1, np.ones(99)])
    with pytest.raises(Refusal, match="is negative"):
        run("idw", INPUT=samples, FIELD="z", THICKNESS_FIELD="t", NEGATIVES=BELOW_DETECTION,
            OUTPUT=TEMPORARY)
