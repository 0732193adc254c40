"""Blocks, tonnes and metal."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsGeometry

from support import data, layers, reference
from support.session import TEMPORARY, Refusal, estimate_at, run

XY, Z = data.scattered()
MODEL = "nugget(0.05) + spherical(0.3, 60)"
HOLED = "POLYGON((3 7,88 2,97 61,55 93,8 80,3 7),(33 33,61 38,47 66,33 33))"
AREA = QgsGeometry.fromWkt(HOLED).area()
WALKER = {"FIELD": "V", "EXTENT": data.WALKER_EXTENT, "CUTOFFS": "100,300,500"}


def kriged(**settings):
    return run("ordinarykriging", INPUT=layers.points(XY, z=Z), FIELD="z", MODEL=MODEL,
               EXTENT="0,100,0,100", CELL_SIZE=10, OUTPUT=TEMPORARY, OUTPUT_VECTOR=TEMPORARY,
               **settings)


def test_the_outline_is_half_a_spacing_beyond_the_hull():
    pattern = layers.points(np.mgrid[0:101:20, 0:101:20].reshape(2, -1).T)
    assert run("outline", INPUT=pattern).table()["area"] == approx(
        [100 ** 2 + 400 * 10 + np.pi * 100], rel=1e-3)


def test_sub_blocks_follow_the_boundary_and_take_their_parents_estimate():
    boundary, shape = layers.polygons([HOLED]), QgsGeometry.fromWkt(HOLED)
    grid = run("blockgrid", BOUNDARY=boundary, CELL_SIZE=10, EXTENT="0,100,0,100")
    blocks = grid.table()
    side = np.sqrt(blocks["area"].min())
    assert side * shape.length() / (4 * AREA) <= .05 < 2 * side * shape.length() / (4 * AREA)
    inside = np.array([block.geometry().intersection(shape).area()
                       for block in grid.layer().getFeatures()])
    assert blocks["area"] * blocks["fraction"] == approx(inside) and inside.sum() == approx(AREA)
    counted = blocks["inside"] == 1
    extra, missed = (blocks["area"] - inside)[counted].sum(), inside[~counted].sum()
    assert (grid["VOLUME_ERROR"], grid["BOUNDARY_ERROR"]) == approx((extra - missed, (extra + missed) / 2))

    graded = kriged(TARGETS=grid.layer(), BOUNDARY=boundary)
    parents = kriged().table("OUTPUT_VECTOR")["estimate"][blocks["parent"].astype(int)]
    assert graded.table("OUTPUT_VECTOR")["estimate"] == approx(parents)
    assert kriged(TARGETS=grid.layer(), PARENT_ESTIMATES=False).table("OUTPUT_VECTOR")[
        "estimate"] != approx(parents)
    for limit in (None, boundary):
        assert run("gradetonnage", INPUT_BLOCKS=graded.layer("OUTPUT_VECTOR"), CUTOFFS="0",
                   BOUNDARY=limit).table()["tonnes"] == approx([AREA])


def test_edges_by_hand(tmp_path):
    empty = np.nan
    grades = [[empty, empty, 4, 3, empty, 9, empty, empty]]
    filled = run("extrapolateedges", INPUT=layers.write_raster(tmp_path / "a.tif", 0, 1, 1, v=grades),
                 BOUNDARY=layers.polygons([layers.box(0, 0, 7, 1)])).raster()
    assert filled["estimate"][0] == approx([6, 5, 4, 3, (3 + 9) / 2, 9, 9, empty], nan_ok=True)
    assert filled["extrapolated"][0, :7].tolist() == [1, 1, 0, 0, 1, 0, 1]


@pytest.mark.parametrize("units, tonnes, metal", [
    ({}, 1000, 30), ({"METAL_UNIT": 1}, 1000, 30000), ({"GRADE_UNIT": 1, "METAL_UNIT": 1}, 1000, 3),
    ({"GRADE_UNIT": 1, "METAL_UNIT": 2}, 1000, 96.45224), ({"GRADE_UNIT": 2}, 1000, .003),
    ({"LENGTH_UNIT": 1}, 28.316847, .8495054)])
def test_a_hand_worked_case_in_each_unit(tmp_path, units, tonnes, metal):
    """Two blocks of 10 x 10 x 2 at 2.5 t/m3 and a mean grade of 3. One equals the cutoff."""
    raster = layers.write_raster(tmp_path / "a.tif", 0, 20, 10, v=[[1, 2], [4, np.nan]])
    table = run("gradetonnage", INPUT_RASTER=raster, CUTOFFS="1,9", THICKNESS=2, DENSITY=2.5,
                **units).table()
    assert np.array([table["tonnes"], table["grade"], table["metal"]]) == approx(
        np.array([[tonnes, 0], [3, np.nan], [metal, 0]]), nan_ok=True)


def test_a_raster_and_its_blocks_agree_within_a_boundary_with_holes():
    estimate = kriged()
    first, second = (run("gradetonnage", BOUNDARY=layers.polygons([HOLED]), CUTOFFS="-1,1,1.5",
                         THICKNESS=3, DENSITY=2.7, OUTPUT=TEMPORARY, OUTPUT_ORE=TEMPORARY, **source)
                     for source in ({"INPUT_RASTER": estimate["OUTPUT"]},
                                    {"INPUT_BLOCKS": estimate.layer("OUTPUT_VECTOR")}))
    assert first.table()["tonnes"][0] == approx(AREA * 3 * 2.7, rel=1e-9)
    assert first.table()["metal"] == approx(second.table()["metal"], rel=1e-6)
    for outcome in (first, second):
        assert outcome.table("OUTPUT_ORE")["area"] * 3 * 2.7 == approx(outcome.table()["tonnes"])


def test_domains_thickness_bands_and_realisations(tmp_path):
    zones = layers.polygons([layers.box(0, 0, 1.5, 1), layers.box(1.5, 0, 2, 1),
                             layers.box(5, 0, 6, 1)], zone=list("abc"))
    raster = layers.write_raster(tmp_path / "a.tif", 0, 1, 1, estimate=[[1, 3]], thickness=[[2, 4]])
    outcome = run("gradetonnage", INPUT_RASTER=raster, CUTOFFS="0", BOUNDARY=zones, DOMAIN_FIELD="zone")
    table = outcome.table()
    assert table["domain"] == ["a", "b", "c", "total"] and list(table["tonnes"]) == [4, 2, 0, 6]
    assert table["grade"] == approx([2, 3, np.nan, 14 / 6], nan_ok=True)
    assert "33% of the boundary's area has no grade" in outcome.warnings

    many = layers.write_raster(tmp_path / "b.tif", 0, 1, 1, **{f"real_{k}": [[k]] for k in range(1, 20)})
    table = run("gradetonnage", INPUT_RASTER=many, CUTOFFS="0,15").table()
    assert [table[f"grade_p{p}"][0] for p in (10, 50, 90)] == approx([2, 10, 18])
    assert (table["tonnes"][1], table["grade"][1]) == approx((4 / 19, 17.5))


def test_counts_that_cannot_be_made(tmp_path):
    plain = layers.write_raster(tmp_path / "a.tif", 0, 1, 1, 32750, v=[[1]], t=[[-2]], d=[[2700]])
    degrees = layers.write_raster(tmp_path / "b.tif", 117, -30, .001, 4326, v=[[1]])
    for settings, message in [
            ({"THICKNESS": 0}, "THICKNESS.*above 0"), ({"DENSITY": -1}, "DENSITY.*above 0"),
            ({"DENSITY": 2700}, "t/m³"), ({"DENSITY_FIELD": "d"}, "t/m³"),
            ({"THICKNESS_FIELD": "t"}, "missing or negative"),
            ({"LENGTH_UNIT": 1}, "disagrees with the CRS"), ({"INPUT_RASTER": degrees}, "degrees"),
            ({"INPUT_RASTER": None}, "either"),
            ({"BOUNDARY": layers.polygons([layers.box(8, 8, 9, 9)])}, "No block")]:
        with pytest.raises(Refusal, match=message):
            run("gradetonnage", **{"INPUT_RASTER": plain, **settings})


def test_drill_spacing_against_brute_force_and_the_spherical_table():
    outcome = run("drillspacing", MODEL="spherical(1, 100)", MEAN=2, SPACINGS="10,50,100",
                  BLOCK_SIZES="50", TARGET_ERROR=20, OUTPUT=TEMPORARY, OUTPUT_REPORT=TEMPORARY)
    table = outcome.table()
    assert table["extension_variance"] == approx([.0366, .1881, .4072], abs=1e-4)
    holes = np.mgrid[-125:126:50, -125:126:50].reshape(2, -1).T
    block = reference.block_points((0, 0), 50, 30)
    weights = reference.ordinary_weights(holes, block, 0, 1, 100)
    error = np.sqrt(reference.estimation_variance(holes, weights, block, 0, 1, 100))
    assert (table["sd"][1], table["relative_error"][1]) == approx((error, error / 2), rel=2e-3)
    assert outcome["SPACING"] == 50 and "Recommendation" in outcome.page()


def test_change_of_support_and_uniform_conditioning_on_walker_lake():
    truth, samples = data.walker_truth(10), data.samples("walker")
    tonnage = [(truth > cutoff).mean() for cutoff in (100, 300, 500)]
    curve = run("changeofsupport", INPUT=samples, CELL_SIZE=10, **WALKER)
    assert curve.table()["tonnes"] == approx(tonnage, rel=.15)
    assert curve["BLOCK_VARIANCE"] == approx(truth.var(), rel=.15)
    panels = run("ordinarykriging", INPUT=samples, FIELD="V", EXTENT=data.WALKER_EXTENT, CELL_SIZE=20,
                 OUTPUT=TEMPORARY, OUTPUT_VECTOR=TEMPORARY)
    units = run("uniformconditioning", INPUT=samples, INPUT_RASTER=panels["OUTPUT"], UNIT_SIZE=10,
                **WALKER).raster()
    assert [units[f"prob_{c}"].mean() for c in (100, 300, 500)] == approx(tonnage, rel=.15)
    assert (units["metal_100"] <= units["estimate"].clip(0) + 1).all()
    blocks = run("uniformconditioning", INPUT=samples, INPUT_BLOCKS=panels.layer("OUTPUT_VECTOR"),
                 UNIT_SIZE=10, OUTPUT_VECTOR=TEMPORARY, **WALKER).table("OUTPUT_VECTOR")
    assert blocks["prob_300"] == approx(units["prob_300"].ravel(), abs=1e-5)
    with pytest.raises(Refusal, match="smaller UNIT_SIZE"):
        run("uniformconditioning", INPUT=samples, INPUT_RASTER=panels["OUTPUT"], UNIT_SIZE=80, **WALKER)


def test_the_validation_algorithms_agree_with_the_single_ones():
    samples = layers.points(XY, z=Z, s=Z + np.sin(XY[:, 0]))
    both = {"OUTPUT": TEMPORARY, "OUTPUT_REPORT": TEMPORARY, "INPUT": samples, "FIELD": "z"}
    ranking = run("compareestimators", SECONDARY_FIELDS="s", **both)
    table = ranking.table()
    assert len(table["estimator"]) == 11 and list(table["rmse"]) == sorted(table["rmse"])
    for name, error in zip(table["estimator"], table["rmse"]):
        assert run(name, INPUT=samples, FIELD="z", SECONDARY_FIELDS="s",
                   OUTPUT_VALIDATION=TEMPORARY)["CV_RMSE"] == error

    estimate = kriged()
    swath = run("swath", INPUT_RASTER=estimate["OUTPUT"], SLICE_WIDTH=50, **both)
    west = XY[:, 0] < 50
    weights = run("decluster", INPUT=samples, FIELD="z").table()["weight"]
    assert [swath.table()[name][0] for name in ("estimate", "declustered", "sample_mean")] == approx(
        [estimate.raster()["estimate"][:, :5].mean(), np.average(Z[west], weights=weights[west]),
         Z[west].mean()])

    analysis = run("neighbourhoodanalysis", MODEL=MODEL, BLOCK_SIZES="10", SAMPLE_COUNTS="4,24",
                   BOUNDARY=layers.polygons([layers.box(0, 0, 100, 100)]), **both)
    centres = reference.block_points((50, 50), 100, 37)
    blocks = estimate_at("ordinarykriging", samples, layers.squares(centres, 10), MODEL=MODEL,
                         DIAGNOSTICS=True)
    for name in ("slope", "efficiency", "negative_weights"):
        assert analysis.table()[name][1] == approx(blocks[name].mean())
    assert analysis["MAX_SAMPLES"] == 24
    assert all("Recommendation" in outcome.page() for outcome in (ranking, swath, analysis))


PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
SQUARE = {"FIELD": "z", "EXTENT": "0,200,0,200", "CELL_SIZE": 20, "CUTOFFS": "0"}


def test_a_vein_narrower_than_the_blocks_keeps_its_tonnes_and_grade():
    xy = np.r_[PATTERN, [(104, y) for y in range(5, 200, 20)]]
    host = f"MULTIPOLYGON(({layers.ring(0, 0, 100, 200)}),({layers.ring(108, 0, 200, 200)}))"
    job = {"INPUT": layers.points(xy, z=np.where(xy[:, 0] == 104, 10, .5)), "DOMAIN_FIELD": "zone",
           "BOUNDARY": layers.polygons([host, layers.box(100, 0, 108, 200)], zone=["host", "vein"])}
    resource = run("estimateresource", **job, **SQUARE, OUTPUT=TEMPORARY, OUTPUT_VECTOR=TEMPORARY,
                   OUTPUT_TABLE=TEMPORARY)
    count = {key: job[key] for key in ("BOUNDARY", "DOMAIN_FIELD")} | {"CUTOFFS": "0"}
    recount = run("gradetonnage", INPUT_BLOCKS=resource.layer("OUTPUT_VECTOR"), **count)
    for table in (resource.table("OUTPUT_TABLE"), recount.table()):
        assert table["tonnes"] == approx([38400, 1600, 40000])
        assert table["metal"] == approx([192, 160, 352])
    assert "raster shows only the largest" in resource.warnings and "vein" not in recount.warnings
    assert "100% of the domain 'vein'" in run("gradetonnage", INPUT_RASTER=resource["OUTPUT"],
                                              **count).warnings
    assert "'vein' is narrow" in run("ordinarykriging", **job, **SQUARE).warnings


def test_metal_is_right_where_thin_ore_is_rich():
    spread = np.exp(.4 * np.random.default_rng(1).normal(size=100))
    table = run("estimateresource", INPUT=layers.points(PATTERN, z=5 * spread, t=2 / spread),
                THICKNESS_FIELD="t", **SQUARE).table("OUTPUT_TABLE")
    assert table["metal"] == approx([40000 * 10 / 100], rel=.02)


def test_the_resources_raster_counts_by_its_fractions():
    resource = run("estimateresource", INPUT=layers.points(XY, z=Z), FIELD="z", CELL_SIZE=20,
                   BOUNDARY=layers.polygons([HOLED]))
    filled = run("extrapolateedges", INPUT=resource["OUTPUT"], BOUNDARY=layers.polygons([HOLED]))
    leases = {"BOUNDARY": layers.polygons([layers.box(0, 0, 50, 110), layers.box(50, 0, 110, 110)],
                                          name=["west", "east"]), "DOMAIN_FIELD": "name"}
    for raster, settings in ((resource, {}), (filled, {}), (resource, leases)):
        table = run("gradetonnage", INPUT_RASTER=raster["OUTPUT"], CUTOFFS="0", **settings).table()
        assert table["tonnes"][-1] == approx(AREA)


def test_thickness_in_feet_follows_the_coordinates_into_metres():
    samples = layers.points(PATTERN + (1e6, 2e5), "EPSG:2263", z=Z[:50].tolist() * 2, t=[10] * 100)
    found = run("idw", INPUT=samples, FIELD="z", THICKNESS_FIELD="t", TARGET_CRS="EPSG:32618")
    assert found.raster()["thickness"] == approx(3.048, rel=1e-5)
