"""Ordinary steps that could give wrong tonnes, metal or checks without a word."""

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsRasterLayer, QgsRasterRange

from support import layers
from support.session import TEMPORARY, Refusal, run

PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
WEST = PATTERN[:, 0] < 100
NOISE = np.random.default_rng(1).normal(size=100)
QUICK = {"FIELD": "z", "CELL_SIZE": 20, "CUTOFFS": "0", "REALISATIONS": 3, "DISCRETISATION": 2}
HALVES = [layers.box(0, 0, 100, 200), layers.box(100, 0, 200, 200)]


def count(**settings):
    return run("gradetonnage", **{"CUTOFFS": "0", **settings})


def test_blocks_in_feet_keep_their_tonnes_in_a_metric_crs():
    blocks = layers.squares([(7e5, 4e5)], 100, "EPSG:2222", estimate=[1], thickness=[10])
    # The two projections differ in scale by a few parts in ten thousand.
    assert count(INPUT_BLOCKS=blocks, TARGET_CRS="EPSG:26912").table()["tonnes"] == approx(
        [1e5 * .3048 ** 3], rel=2e-3)


def test_an_extent_in_another_crs_keeps_its_area():
    samples = layers.points(PATTERN + (780000, 6600000), "EPSG:32750", z=5 + NOISE)
    table = run("estimateresource", INPUT=samples, TARGET_CRS="EPSG:32751", **QUICK,
                EXTENT="780000,780200,6600000,6600200 [EPSG:32750]").table("OUTPUT_TABLE")
    assert table["tonnes"] == approx([40000], rel=1e-3)


def test_rock_codes_are_not_mistaken_for_pit_stages():
    blocks = run("blockgrid", BOUNDARY=layers.polygons(HALVES, rock=["1", "2"]), DOMAIN_FIELD="rock",
                 CELL_SIZE=20)
    graded = run("idw", INPUT=layers.points(PATTERN, z=5 + NOISE), FIELD="z", TARGETS=blocks.layer(),
                 OUTPUT_VECTOR=TEMPORARY)
    stages = layers.polygons([layers.box(0, 0, 200, 50), layers.box(0, 50, 200, 200)], stage=["1", "2"])
    table = count(INPUT_BLOCKS=graded.layer("OUTPUT_VECTOR"), BOUNDARY=stages, DOMAIN_FIELD="stage").table()
    assert table["tonnes"] == approx([10000, 30000, 40000])


def test_masked_cells_are_not_counted(tmp_path):
    path = layers.write_raster(tmp_path / "a.tif", 0, 20, 10, estimate=[[1, 99], [3, 99]])
    layer = QgsRasterLayer(path, "a")
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(99, 99)])
    assert count(INPUT_RASTER=layer).table()["grade"] == approx([2])
    masked = gdal.Translate(str(tmp_path / "b.tif"), path)
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(np.array([[0, 0], [255, 255]]))
    del masked
    assert count(INPUT_RASTER=tmp_path / "b.tif").table()["grade"] == approx([51])


def test_nothing_counts_twice_in_silence():
    assert "some overlap" in count(INPUT_BLOCKS=layers.squares([(5, 5)] * 2, 10, estimate=[1, 1])).warnings
    with pytest.raises(Refusal, match="count twice"):
        count(INPUT_BLOCKS=layers.squares([(5, 5)], 10, accumulation=[6], thickness=[2]),
              FIELD="accumulation")


@pytest.mark.parametrize("field, unit, doubtful", [
    ("Au (g/t)", 0, True), ("Ag", 0, True),
    ("Au (g/t)", 1, False), ("Cu %", 0, False), ("average", 0, False)])
def test_a_fields_name_can_put_the_grade_unit_in_doubt(field, unit, doubtful):
    outcome = count(INPUT_BLOCKS=layers.squares([(5, 5)], 10, **{field: [2]}), FIELD=field, GRADE_UNIT=unit)
    assert ("GRADE_UNIT" in outcome.warnings) == doubtful


def test_cutoffs_with_decimal_commas():
    blocks = layers.squares([(5, 5)], 10, estimate=[2])
    assert list(count(INPUT_BLOCKS=blocks, CUTOFFS="0,5; 1,5").table()["cutoff"]) == [.5, 1.5]
    assert list(count(INPUT_BLOCKS=blocks, CUTOFFS="0,0005; 1").table()["cutoff"]) == [.0005, 1]
    for doubtful in ("0,5 1,5", "1,000", "500, 1,000", "1,000;2,000"):
        with pytest.raises(Refusal, match="one number or two"):
            count(INPUT_BLOCKS=blocks, CUTOFFS=doubtful)


def test_mapinfo_never_turns_a_missing_assay_into_zero(tmp_path):
    (tmp_path / "lab.csv").write_text("x,y,Au\n0,0,4\n10,0,\n")
    with pytest.raises(Refusal, match="store as 0"):
        run("importsamples", INPUT=tmp_path / "lab.csv", OUTPUT=tmp_path / "lab.tab")


def test_barren_holes_have_no_grade_to_fit_cap_or_validate():
    grades, thickness = 5 + NOISE / 10, np.where(WEST, 0, 2)
    job = {"FIELD": "z", "THICKNESS_FIELD": "t", "OUTPUT_VALIDATION": TEMPORARY}
    every = layers.points(PATTERN, z=np.where(WEST, None, grades), t=thickness)
    ore = layers.points(PATTERN[~WEST], z=grades[~WEST], t=thickness[~WEST])
    with_barren, without = (run("ordinarykriging", INPUT=one, **job) for one in (every, ore))
    assert with_barren["MODEL_USED"] == without["MODEL_USED"]
    assert with_barren.table("OUTPUT_VALIDATION")["observed"] == approx(grades[~WEST])
    with_barren, without = (run("universalkriging", INPUT=one, **job) for one in (every, ore))
    assert with_barren["MODEL_USED"] == without["MODEL_USED"]
    scattered = layers.points(PATTERN, z=np.where(NOISE > 1, 5, None), t=np.where(NOISE > 1, 2, 0))
    assert "Capping cuts 0 of" in run("estimateresource", INPUT=scattered, THICKNESS_FIELD="t",
                                      CAPPING=1, **QUICK).log


def test_the_checks_compare_like_ground():
    samples = layers.points(PATTERN, z=np.where(WEST, 5, 1), w=np.where(WEST, .1, 1.9))
    shell = {"INPUT": samples, "BOUNDARY": layers.polygons(HALVES[:1], rock=["ore"]), **QUICK}
    assert "set DOMAIN_FIELD" in run("estimateresource", **shell).warnings
    ore = run("estimateresource", **shell, DOMAIN_FIELD="rock")
    assert run("swath", INPUT=samples, FIELD="z", INPUT_RASTER=ore["OUTPUT"])["BIAS"] == approx(0, abs=1e-6)
    both = run("estimateresource", INPUT=samples, BOUNDARY=layers.polygons(HALVES, rock=["a", "b"]),
               DOMAIN_FIELD="rock", WEIGHT_FIELD="w", **QUICK)
    assert "the declustered samples 3," in both.log
