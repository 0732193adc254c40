"""The shared parameters, through ordinary kriging and inverse distance."""

import numpy as np
import pytest
from pytest import approx

from support import data, layers, reference
from support.session import TEMPORARY, Refusal, estimate_at, run

XY, Z = data.scattered()
MODEL = "nugget(0.05) + spherical(0.3, 60)"
# Three near holes to the north-east, and one far in each other quadrant.
CROWD = layers.points([(1, 1), (2, 2), (3, 3), (5, -5), (-6, -6), (-7, 7)],
                      z=[1, 2, 4, 8, 16, 32], hole=list("aaabcd"))


def krige(**settings):
    return run("ordinarykriging", **{"INPUT": layers.points(XY, z=Z), "FIELD": "z", "MODEL": MODEL,
                                     "OUTPUT": TEMPORARY, **settings})


@pytest.mark.parametrize("settings, used, search_pass", [
    ({"MAX_SAMPLES": 4}, [1, 2, 4, 8], 1),
    ({"MAX_SAMPLES": 4, "SECTORS": 4}, [1, 8, 16, 32], 1),
    ({"SECTORS": 2, "MAX_PER_SECTOR": 2}, [1, 2, 16, 32], 1),
    ({"MAX_SAMPLES": 3, "HOLE_FIELD": "hole", "MAX_PER_HOLE": 1}, [1, 8, 16], 1),
    ({"SEARCH_RADIUS": 3}, [1, 2], 1),
    ({"SEARCH_RADIUS": 10, "SEARCH_RATIO": .2, "SEARCH_AZIMUTH": 135}, [1, 8, 32], 1),
    ({"SEARCH_RADIUS": 2, "MIN_SAMPLES": 4, "SEARCH_PASSES": "2,4,8"}, [1, 2, 4, 8], 3)])
def test_which_samples_the_search_takes(settings, used, search_pass):
    found = estimate_at("idw", CROWD, [(0, 0)], POWER=0, DIAGNOSTICS=True, **settings)
    assert [found[band][0] for band in ("estimate", "samples", "pass")] == approx(
        [np.mean(used), len(used), search_pass])


def test_too_few_samples_leave_a_cell_empty_and_say_so():
    outcome = krige(EXTENT="0,100,0,100", CELL_SIZE=10, SEARCH_RADIUS=12, MIN_SAMPLES=2)
    raster = outcome.raster()
    empty = (reference.distances(raster.centres(), XY) <= 12).sum(axis=1) < 2
    assert (np.isnan(raster["estimate"]).ravel() == empty).all()
    assert f"{empty.sum()} of 100 targets are empty" in outcome.warnings


def test_the_search_follows_the_models_ellipse():
    model = "nugget(0.05) + spherical(0.3, 60, 20, 70)"
    own, told, circle = (krige(MODEL=model, MAX_SAMPLES=6, **ellipse).raster()["estimate"]
                         for ellipse in ({}, {"SEARCH_RATIO": 1 / 3, "SEARCH_AZIMUTH": 70},
                                         {"SEARCH_RATIO": 1}))
    assert (own == told).all() and (own != circle).any()


def test_blocks_of_any_shape_keep_their_attributes():
    ell = "POLYGON((40 40,60 40,60 50,50 50,50 60,40 60,40 40))"
    targets = layers.polygons([ell, layers.box(10, 10, 30, 30), None], name=list("abc"),
                              estimate=[7, 8, 9])
    found = estimate_at("ordinarykriging", layers.points(XY, z=Z), targets, MODEL=MODEL,
                        MAX_SAMPLES=0)
    points = reference.block_points((50, 50), 20)
    points = points[(points < 50).any(axis=1)]
    assert found["estimate"][0] == approx(reference.ordinary_weights(XY, points, .05, .3, 60) @ Z)
    assert np.isnan(found["estimate"][2])
    assert found["name"] == list("abc") and list(found["estimate_in"]) == [7, 8, 9]


def test_negative_values_among_grades_are_pointed_out():
    coded = layers.points(XY, z=np.r_[-.01, -.02, -.005, -9, -999.25, -1, Z[6:]])
    assert "6 values are negative" in krige(INPUT=coded).warnings


def test_a_hole_without_thickness_thins_the_orebody():
    pair = layers.points([(0, 0), (10, 0)], z=[6, None], t=[4, 0])
    found = estimate_at("idw", pair, [(5, 0)], THICKNESS_FIELD="t")
    assert [found[band][0] for band in ("estimate", "thickness", "accumulation")] == [6, 2, 12]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_model_file_however_it_was_saved(tmp_path, encoding):
    path = tmp_path / "模型.txt"
    path.write_bytes("# 金 (Au)\r\nNUGGET(0.05)  # noise\r\n+ Spherical(sill=0.3, range=60)\r\n"
                     .encode(encoding))
    assert krige(MODEL=path)["MODEL_USED"] == MODEL


@pytest.mark.parametrize("name", ["grades.img", "grades.nc", "grades.TIFF"])
def test_other_raster_formats(tmp_path, name):
    from osgeo import gdal
    outcome = run("nearestneighbour", INPUT=layers.points(XY, z=Z), FIELD="z", OUTPUT=tmp_path / name)
    assert set(np.round(gdal.Open(outcome["OUTPUT"]).ReadAsArray().astype(float), 4).ravel()) <= set(Z)
    assert not [file for file in tmp_path.iterdir() if file.name.startswith(".")]


def test_a_new_table_joins_a_geopackage(tmp_path):
    source = layers.save(layers.points(XY, z=Z), tmp_path / "mine.gpkg")
    blocks = krige(OUTPUT_VECTOR=f"ogr:dbname='{source}' table=\"blocks\" (geom)")
    assert len(blocks.table("OUTPUT_VECTOR")["estimate"]) == blocks.raster()["estimate"].size
    assert krige(INPUT=source + "|layername=mine")["SAMPLES_USED"] == 60


def test_a_small_section_in_a_geopackage_is_not_taken_for_degrees(tmp_path):
    outcome = krige(INPUT=layers.save(layers.points(XY / 10, z=Z), tmp_path / "section.gpkg"))
    assert outcome.raster().wkt == "" and "degrees" not in outcome.warnings


@pytest.mark.parametrize("settings, message", [
    ({"FIELD": "gold"}, "no field 'gold'.*z"),
    ({"CELL_SIZE": 0}, "CELL_SIZE.*above 0"),
    ({"CELL_SIZE": "2,5"}, "CELL_SIZE.*point for decimals"),
    ({"DUPLICATES": 7}, "DUPLICATES.*one of 0"),
    ({"EXTENT": "5,5,0,10"}, "EXTENT"),
    ({"CUTOFFS": "1,two"}, "CUTOFFS holds 'two'"),
    ({"MIN_SAMPLES": 30}, "MIN_SAMPLES.*MAX_SAMPLES"),
    ({"MAX_PER_HOLE": 2}, "HOLE_FIELD"),
    ({"SEARCH_PASSES": "2"}, "SEARCH_RADIUS"),
    ({"TARGET_CRS": "EPSG:4326"}, "degrees"),
    ({"MODEL": "nugget(1) + sperical(2, 30)"}, "column 13: expected one of nugget"),
    ({"MODEL": "/no/such/model.txt"}, "file that exists"),
    ({"MODEL": "nugget(0)"}, "sills are all 0"),
    ({"MODEL": "nugget([1, 0, 1])"}, "2 variables"),
    ({"TARGETS": "points"}, "OUTPUT_VECTOR"),
    ({"BOUNDARY": "far"}, "away from all the samples"),
    ({"BOUNDARY": "overlapping", "DOMAIN_FIELD": "zone"}, "'a' and 'b' overlap")])
def test_a_mistake_names_its_cause(settings, message):
    made = {"points": layers.points(XY), "far": layers.polygons([layers.box(900, 0, 999, 9)]),
            "overlapping": layers.polygons([layers.box(0, 0, 60, 99), layers.box(40, 0, 99, 99)],
                                           zone=["a", "b"])}
    with pytest.raises(Refusal, match=message):
        krige(**{name: made.get(value, value) for name, value in settings.items()})


@pytest.mark.parametrize("name", ["simplekriging", "lognormalkriging", "disjunctivekriging",
                                  "simulate", "changeofsupport"])
def test_methods_that_need_a_sill_refuse_a_model_without_one(name):
    with pytest.raises(Refusal, match="needs a model with a sill, and 'dewijs'"):
        run(name, INPUT=layers.points(XY, z=Z), FIELD="z", MODEL="nugget(1) + dewijs(1, 10)")


def test_drifts_and_sill_matrices_that_cannot_work(tmp_path):
    ramp = np.add.outer(np.arange(10.), np.arange(10.) ** 2)
    gap = layers.write_raster(tmp_path / "gap.tif", 0, 100, 10, v=np.where(ramp < 20, ramp, np.nan))
    other = layers.write_raster(tmp_path / "other.tif", 0, 100, 10, 32751, v=ramp)
    samples = layers.points(XY, "EPSG:32750", z=Z, w=Z ** 2)
    for name, settings, message in [
            ("universalkriging", {"DRIFT": 1, "MAX_SAMPLES": 5}, "6 terms.*MAX_SAMPLES"),
            ("universalkriging", {"DRIFT": 1, "SEARCH_RADIUS": 3}, "cannot support the drift"),
            ("universalkriging", {"DRIFT_RASTERS": [gap]}, "no value at.*Fill"),
            ("universalkriging", {"DRIFT_RASTERS": [other]}, "32751.*Reproject"),
            ("cokriging", {"SECONDARY_FIELDS": "w", "MODEL": "nugget([1, 2, 1])"}, "semi-definite"),
            ("simulate", {"CELL_SIZE": .05}, "10,000,000 nodes")]:
        with pytest.raises(Refusal, match=message):
            run(name, INPUT=samples, FIELD="z", **settings)


def test_a_report_on_many_samples_stays_small():
    xy = np.random.default_rng(1).uniform(0, 1000, (100000, 2))
    outcome = run("idw", INPUT=layers.points(xy, z=np.sin(xy[:, 0]) + xy[:, 1]), FIELD="z",
                  OUTPUT_REPORT=TEMPORARY)
    assert len(outcome.page()) < 5e6 and "http" not in outcome.page()
