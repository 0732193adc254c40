"""Ordinary slips in a resource's samples, and units of grade on their way to the metal."""

import resource as limits

import numpy as np
import pytest
from pytest import approx

from support import layers
from support.session import TEMPORARY, Refusal, run

KILOGRAMS, GRAMS_PER_TONNE, PARTS_PER_BILLION = 1, 1, 3
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
NOISE = np.random.default_rng(1).normal(size=(3, 100))
ZINC = 4 * np.exp(.5 * np.sin(PATTERN[:, 0] / 40) + .2 * NOISE[0])
GRID = {"EXTENT": "0,200,0,200", "CELL_SIZE": 20}
COUNT = {"CUTOFFS": "0", "THICKNESS": 2, "DENSITY": 2.5, "METAL_UNIT": KILOGRAMS}


def resource(fields, xy=PATTERN, **settings):
    return run("estimateresource", INPUT=layers.points(xy, **fields), OUTPUT_TABLE=TEMPORARY,
               **{"FIELD": next(iter(fields)), "REALISATIONS": 24, **GRID, **COUNT, **settings})


def total(outcome, figure, output="OUTPUT_TABLE"):
    return outcome.table(output)[figure][-1]


@pytest.mark.parametrize("field, grade", [("Au_gpt", 2), ("Au_ppb", 2000), ("Au (oz/ton)", 2 / 34.2857),
                                          ("Au_pct", 2e-4)])
def test_a_unit_of_grade_reaches_the_metal(tmp_path, field, grade):
    """200,000 t at 2 g/t hold 400 kg."""
    samples = layers.points(PATTERN, **{field: np.full(100, grade)})
    kriged = run("ordinarykriging", INPUT=samples, FIELD=field, OUTPUT=TEMPORARY,
                 OUTPUT_VECTOR=tmp_path / "blocks.gpkg", **GRID)
    filled = run("extrapolateedges", INPUT=kriged["OUTPUT"], BOUNDARY=layers.squares([(100, 100)], 200))
    classed = run("classify", INPUT=samples, INPUT_RASTER=kriged["OUTPUT"], CLASS_SPACINGS="30,60,90",
                  OUTPUT=TEMPORARY)
    whole = resource({field: np.full(100, grade)}, OUTPUT=TEMPORARY, OUTPUT_DEPOSIT=tmp_path / "model.gpkg")
    for blocks in ({"INPUT_BLOCKS": kriged["OUTPUT_VECTOR"]}, *[
            {"INPUT_RASTER": one["OUTPUT"]} for one in (kriged, filled, classed, whole)]):
        counted = run("gradetonnage", **blocks, **COUNT)
        assert total(counted, "metal", "OUTPUT") == approx(400, rel=1e-5) and not counted.warnings
    again = run("statement", DEPOSIT=whole["OUTPUT_DEPOSIT"], OUTPUT_TABLE=TEMPORARY)
    assert [total(whole, "metal"), total(again, "metal")] == approx([400, 400], rel=1e-5)


def test_a_unit_survives_a_transform_and_its_inverse():
    samples = layers.points(PATTERN, Ag_ppm=ZINC)
    logs = run("transform", INPUT=samples, FIELD="Ag_ppm", OUTPUT=TEMPORARY, OUTPUT_TRANSFORM=TEMPORARY)
    nearest = run("nearestneighbour", INPUT=logs.layer(), FIELD="transformed", **GRID)
    too_soon = run("gradetonnage", INPUT_RASTER=nearest["OUTPUT"], **COUNT)
    assert "does not look like a grade" in too_soon.warnings
    back = run("backtransform", TRANSFORM_FILE=logs["OUTPUT_TRANSFORM"], INPUT_RASTER=nearest["OUTPUT"],
               OUTPUT_RASTER=TEMPORARY)
    counted = run("gradetonnage", INPUT_RASTER=back["OUTPUT_RASTER"], **COUNT)
    assert total(counted, "metal", "OUTPUT") == approx(200 * ZINC.mean(), rel=1e-5)


def test_a_chosen_unit_must_agree_with_the_grades_own():
    with pytest.raises(Refusal, match="Au is in ppb.*GRADE_UNIT says g/t"):
        resource({"Au_ppb": ZINC}, GRADE_UNIT=GRAMS_PER_TONNE)
    assert "in place of GRADE_UNIT" in resource({"Au_ppb": ZINC}, GRADE_UNIT=0).warnings
    chosen = resource({"Au": np.full(100, 2000)}, GRADE_UNIT=PARTS_PER_BILLION, OUTPUT=TEMPORARY)
    counted = run("gradetonnage", INPUT_RASTER=chosen["OUTPUT"], **COUNT)
    assert total(counted, "metal", "OUTPUT") == approx(400)
    assert "'Li mg/l' does not look like a grade in %" in resource({"Li (mg/L)": ZINC}).warnings


@pytest.mark.parametrize("columns, settings", [
    ({"lens": ["west", "EAST"]}, {}), ({"group": ["West", "East"]}, {}), ({"note": ["a", "b"]}, {}),
    ({"lens": ["West", "East"]}, {"DOMAIN_FIELD": "lens"})], ids=["named", "as group", "unnamed", "domains"])
def test_each_lens_fills_only_its_own_outline(columns, settings):
    outlines = layers.polygons([layers.box(0, 0, 80, 200), layers.box(100, 0, 200, 200)], **columns)
    outcome = resource({"Zn": ZINC, "lens": ["West"] * 50 + ["East"] * 50}, GROUP_FIELD="lens",
                       BOUNDARY=outlines, **settings)
    table = outcome.table("OUTPUT_TABLE")
    assert dict(zip(table["group"], table["tonnes"])) == approx({"West": 8e4, "East": 1e5, "total": 1.8e5})
    assert "extrapolation" not in outcome.warnings and "no samples" not in outcome.warnings


def test_stacked_seams_have_outlines_that_overlap():
    job = {"fields": {"Zn": np.r_[ZINC, ZINC], "seam": ["A"] * 100 + ["B"] * 100},
           "xy": np.r_[PATTERN, PATTERN], "GROUP_FIELD": "seam"}
    boxes = [layers.box(0, 0, 200, 200), layers.box(0, 0, 100, 200)]
    assert total(resource(BOUNDARY=layers.polygons(boxes, seam=["A", "B"]), **job), "tonnes") == approx(3e5)
    with pytest.raises(Refusal, match="none is for 'B'"):
        resource(BOUNDARY=layers.polygons(boxes, seam=["A", "C"]), **job)


def test_a_hole_without_a_grade_keeps_its_thickness():
    thickness = 3 * np.exp(.5 * NOISE[1])
    fields = {"Zn": np.where(thickness < 2.5, None, ZINC), "t": thickness}
    tonnes = thickness.mean() * 200 ** 2 * 2.5
    assert thickness[thickness >= 2.5].mean() > 1.2 * thickness.mean()
    outcome = resource(fields, THICKNESS=None, THICKNESS_FIELD="t", CAPPING=2, PERCENTILE=98)
    assert total(outcome, "tonnes") == approx(tonnes, rel=.04)
    assert total(outcome, "grade") == approx(np.average(ZINC, weights=thickness), rel=.06)
    assert f"{sum(thickness < 2.5)} samples have a thickness but no grade" in outcome.warnings
    for name in ("ordinarykriging", "idw", "nearestneighbour"):
        blocks = run(name, INPUT=layers.points(PATTERN, **fields), FIELD="Zn", THICKNESS_FIELD="t", **GRID,
                     OUTPUT=TEMPORARY, OUTPUT_VALIDATION=TEMPORARY)
        assert blocks.raster()["thickness"].mean() == approx(thickness.mean(), rel=.03)
        assert np.isfinite(blocks.table("OUTPUT_VALIDATION")["observed"]).sum() == sum(thickness >= 2.5)


def test_densities_from_rich_holes_follow_the_grade_however_few():
    density, rank = 2.5 + .15 * ZINC + .02 * NOISE[2], np.argsort(np.argsort(-ZINC))
    errors = {}
    for count in (4, 6, 9, 10):
        measured = (rank < 3 * count) & (rank % 3 == 0)
        outcome = resource({"Zn": ZINC, "d": np.where(measured, density, None)}, DENSITY=None,
                           DENSITY_FIELD="d", REALISATIONS=64)
        errors[count] = total(outcome, "tonnes") / (density.mean() * 2 * 200 ** 2) - 1
        assert "may not stand for the rest" in outcome.warnings
        assert ("rests on those alone" in outcome.warnings) == (count < 5)
    assert abs(errors[9] - errors[10]) < .02 and errors[6] < errors[4] / 2, errors


def test_a_percentile_needs_its_method():
    with pytest.raises(Refusal, match="PERCENTILE is set"):
        resource({"Zn": ZINC}, PERCENTILE=95)
    with pytest.raises(Refusal, match="PERCENTILE is set"):
        run("capoutliers", INPUT=layers.points(PATTERN, Zn=ZINC), FIELD="Zn", PERCENTILE=95)


def test_more_groups_than_open_files():
    usual = limits.getrlimit(limits.RLIMIT_NOFILE)
    limits.setrlimit(limits.RLIMIT_NOFILE, (256, usual[1]))
    try:
        outcome = resource({"Zn": np.ones(900), "g": np.arange(900) // 3},
                           np.tile([(0, 0), (200, 0), (0, 200)], (300, 1)), GROUP_FIELD="g", CELL_SIZE=200,
                           REALISATIONS=2)
    finally:
        limits.setrlimit(limits.RLIMIT_NOFILE, usual)
    assert total(outcome, "tonnes") == approx(300 * 2e5)
