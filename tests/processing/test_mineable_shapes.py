"""Stopes and dig lines, against arithmetic, the geometry itself and the statement."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsGeometry, QgsVectorLayer
from scipy import ndimage

from support import data, layers
from support.command_line import Profile
from support.deposits import Deposit, gaussian_field, lognormal
from support.session import ROOT, TEMPORARY, Log, Refusal, run

LEFT, TOP, CELL = 500000, 7000400, 10
TONNES = CELL ** 2 * 5 * 2.5
BENCH = {"THICKNESS": 5, "DENSITY": 2.5, "OUTPUT": TEMPORARY}


@pytest.fixture
def bench(tmp_path):
    def make(grades, **bands):
        return layers.write_raster(tmp_path / "bench.tif", LEFT, TOP, CELL, 32633, estimate=grades, **bands)
    return make


def field(seed=1, side=40):
    return np.exp(.7 * gaussian_field(np.random.default_rng(seed), 9, nugget=.15, side=side))


def geometries(outcome):
    return [feature.geometry() for feature in outcome.layer().getFeatures()]


def shares(geometry, shape):
    """Of each cell of the bench, by GEOS."""
    cells = [QgsGeometry.fromWkt(layers.box(LEFT + c * CELL, TOP - (r + 1) * CELL, LEFT + (c + 1) * CELL,
                                            TOP - r * CELL)) for r, c in np.ndindex(shape)]
    return np.reshape([geometry.intersection(cell).area() if geometry.boundingBoxIntersects(cell) else 0
                       for cell in cells], shape) / CELL ** 2


def cells_of(outcome, shape, wanted):
    chosen = [one for one, destination in zip(geometries(outcome), outcome.table()["destination"])
              if wanted(destination)]
    return shares(QgsGeometry.unaryUnion(chosen), shape) > .5


def is_union_of(cells, rows, columns):
    return np.array_equal(ndimage.binary_opening(cells, np.ones((rows, columns))), cells)


def row_of(page, name):
    cells = re.findall(r"<td[^>]*>(.*?)</td>", re.search(f"<td[^>]*>{name}</td>(.*?)</tr>", page, re.S)[1])
    return [float(re.sub(r"[^-\d.]", "", cell.replace("−", "-"))) for cell in cells]


def test_a_thin_rich_band_is_widened_and_a_speck_is_left(bench):
    grades = np.full((12, 12), .2)
    grades[2:8, 3:5], grades[2:8, 5], grades[10, 10] = 3, .8, 4
    outcome = run("mineableshapes", INPUT_RASTER=bench(grades), CUTOFFS="1", MIN_WIDTH=30, **BENCH,
                  OUTPUT_REPORT=TEMPORARY, OUTPUT_CORNERS=TEMPORARY)
    table, corners = outcome.table(), outcome.table("OUTPUT_CORNERS")
    assert (table["name"], table["destination"]) == (["O1", "W1"], ["ore", "waste"])
    assert table["tonnes"] == approx([18 * TONNES, 126 * TONNES])
    assert table["metal"][0] == approx(TONNES * (12 * 3 + 6 * .8) / 100)
    assert table["value"][0] == approx(TONNES * (12 * 2 - 6 * .2)) == outcome["SHAPES_VALUE"]
    assert outcome["UPPER_BOUND"] == approx(outcome["SHAPES_VALUE"], rel=1e-3)
    assert sorted(zip(corners["x"] - LEFT, TOP - corners["y"])) == [(30, 20), (30, 80), (60, 20), (60, 80)]
    steps = {"Free selection": 13, "Ore lost": -1, "Waste taken in": 6, "In the shapes": 18}
    for name, cells in steps.items():
        assert row_of(outcome.page(), name)[0] == approx(cells * TONNES, rel=.005)
    assert not outcome.warnings


@pytest.mark.parametrize("rules", [{}, {"AZIMUTH": 27, "MIN_PILLAR": 25}, {"AZIMUTH": 140, "TO_EDGE": True},
                                   {"MIN_WIDTH": 25, "CUTOFFS": "0.8,1.5"}])
def test_valid_polygons_cover_the_bench_and_hold_what_lies_in_them(bench, rules):
    grades = field(side=24)
    grades[:5, :7] = grades[12, 12] = np.nan
    outcome = run("mineableshapes", INPUT_RASTER=bench(grades), **BENCH,
                  **{"CUTOFFS": "0.8", "MIN_WIDTH": 30, **rules})
    table, shapes = outcome.table(), geometries(outcome)
    assert all(shape.isGeosValid() for shape in shapes) and len(set(table["name"])) == len(shapes)
    covered = [shares(shape, grades.shape) for shape in shapes]
    assert sum(covered) == approx(np.isfinite(grades), abs=1e-4)
    assert table["tonnes"] == approx([TONNES * one.sum() for one in covered], rel=1e-5, abs=.01)
    assert table["value"] == approx([TONNES * np.nansum(one * (grades - .8)) for one in covered], abs=.1)


def test_every_bin_and_the_waste_keep_their_size(bench):
    outcome = run("mineableshapes", INPUT_RASTER=bench(field()), CUTOFFS="0.7,1.2,2", MIN_WIDTH=30,
                  MIN_HEIGHT=20, MIN_PILLAR=30, **BENCH)
    bins = ["0.7 to 1.2", "1.2 to 2", "above 2"]
    assert set(outcome.table()["destination"]) == {"waste", *bins}
    means = []
    for name in bins:
        cells = cells_of(outcome, (40, 40), name.__eq__)
        assert is_union_of(cells, 2, 3)
        means.append(field()[cells].mean())
    assert .7 < means[0] < 1.2 < means[1] < 2 < means[2]
    assert is_union_of(np.pad(cells_of(outcome, (40, 40), "waste".__eq__), 3, constant_values=True), 3, 3)


def test_a_condition_a_boundary_and_mined_ground_keep_shapes_out(bench):
    silica = np.zeros((12, 12))
    silica[:, 10:] = 9
    outcome = run("mineableshapes", INPUT_RASTER=bench(np.full((12, 12), 2), silica=silica), CUTOFFS="1",
                  MIN_WIDTH=20, CONDITION='"silica" < 4', **BENCH,
                  DEPLETION=layers.polygons([layers.box(LEFT, TOP - 120, LEFT + 25, TOP)], "EPSG:32633"),
                  BOUNDARY=layers.polygons([layers.box(LEFT, TOP - 50, LEFT + 120, TOP)], "EPSG:32633"))
    assert outcome.table()["tonnes"][0] == approx(7 * 5 * TONNES)
    assert outcome.table()["area"].sum() == approx(95 * 50)


def test_a_thin_vein_is_diluted_before_it_is_chosen(bench):
    thickness = np.repeat([[4] * 4 + [1] * 4], 4, axis=0)
    job = {"INPUT_RASTER": bench(np.full((4, 8), 3), thickness=thickness, **{"class": np.full((4, 8), 2)}),
           "VALUE": '10 * "estimate" - 12', "MIN_WIDTH": 20, "DENSITY": 3, "OUTPUT": TEMPORARY}
    assert run("mineableshapes", **job).table()["tonnes"] == approx([1600 * 5 * 3])
    table = run("mineableshapes", **job, MIN_THICKNESS=3).table()
    assert table["tonnes"] == approx([1600 * 4 * 3, 1600 * 3 * 3])
    assert table["value"] == approx([1600 * 4 * 3 * 18, 1600 * 3 * 3 * -2])
    assert table["class"] == ["indicated", "indicated"]


@pytest.mark.parametrize("given, said", [
    ({"MIN_WIDTH": 4}, "under one cell"), ({"MIN_WIDTH": 130}, "fits nowhere"),
    ({"MIN_WIDTH": 1e9}, "larger than the whole model"), ({"CONDITION": '"estimate" < 0'}, "fails CONDITION"),
    ({"LEVEL_SPACING": 20, "MIN_HEIGHT": 30}, "leave no room"), ({"LEVELS": "25,50"}, "No level crosses"),
    ({"LEVEL_SPACING": 50, "AZIMUTH": 10}, "Leave AZIMUTH at 0"),
    ({"STOPE_LENGTH": 20}, "less than the least width"), ({"STEP": .01}, "Set STEP to"),
    ({"INPUT_RASTER": None}, "either DEPOSIT or INPUT_RASTER")])
def test_rules_that_cannot_be_kept_are_refused(bench, given, said):
    with pytest.raises(Refusal, match=said):
        run("mineableshapes", **{"INPUT_RASTER": bench(field(side=12)), "CUTOFFS": "1", "MIN_WIDTH": 30,
                                 **BENCH, **given})


@pytest.mark.parametrize("cutoff, said", [("50", "No block is above the cutoff of 50"),
                                          ("3", "no shape is expected to pay"),
                                          ("4.1", "No block is above the cutoff of 4.1")])
def test_a_bench_with_nothing_to_mine_is_all_waste(bench, cutoff, said):
    grades = np.ones((8, 8))
    grades[3, 3] = 4.1
    outcome = run("mineableshapes", INPUT_RASTER=bench(grades), CUTOFFS=cutoff, **BENCH,
                  OUTPUT_REPORT=TEMPORARY, OUTPUT_DXF=TEMPORARY, OUTPUT_CORNERS=TEMPORARY)
    assert said in outcome.warnings and outcome.table()["destination"] == ["waste"]


def test_uneven_levels_are_kept_exactly(bench):
    levels = TOP - np.array([120, 90, 45, 20])
    outcome = run("mineableshapes", INPUT_RASTER=bench(np.full((12, 6), 2)), CUTOFFS="1", MIN_WIDTH=20,
                  LEVELS=",".join(map(str, levels)), STOPE_LENGTH=35, **BENCH)
    table = outcome.table()
    assert table["name"][:3] == [f"L{TOP - 20}-1", f"L{TOP - 20}-2", f"L{TOP - 45}-1"]
    assert table["area"] == approx(np.outer([20, 25, 45, 30], [35, 25]).ravel()) and not outcome.warnings


def test_a_rounded_edge_is_warned_of_or_staked_with_few_corners(bench):
    edge = QgsGeometry.fromWkt(f"POINT({LEFT + 60} {TOP - 60})").buffer(55, 60)
    job = {"INPUT_RASTER": bench(np.full((12, 12), 2)), "CUTOFFS": "1", **BENCH,
           "BOUNDARY": layers.polygons([edge.asWkt()], "EPSG:32633")}
    assert "Set TO_EDGE" in run("mineableshapes", **job).warnings
    outcome = run("mineableshapes", **job, TO_EDGE=True, FLOOR=415, OUTPUT_CORNERS=TEMPORARY,
                  OUTPUT_DXF=TEMPORARY)
    corners = outcome.table("OUTPUT_CORNERS")
    x, y = corners["x"] - LEFT, corners["y"] - TOP
    assert len(x) <= 16 and set(corners["elevation"]) == {415} and not outcome.warnings
    assert (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 == approx(edge.area(), rel=.04)
    drawing = Path(outcome["OUTPUT_DXF"]).read_text().split()
    assert drawing[drawing.index("$INSUNITS") + 2] == "6"


def test_necks_and_trimmed_shapes_are_named(bench):
    grades = np.full((12, 12), -9.)
    grades[1:4, 1:4] = grades[3:6, 3:6] = grades[8:11, 1:4] = grades[8:11, 9:] = 2
    outcome = run("mineableshapes", INPUT_RASTER=bench(grades), CUTOFFS="1", TO_EDGE=True, **BENCH,
                  BOUNDARY=layers.polygons([layers.box(LEFT, TOP - 120, LEFT + 114, TOP)], "EPSG:32633"))
    assert outcome.table()["note"][:3] == ["neck", "", "under size"] and "neck: O1." in outcome.log


@pytest.mark.parametrize("given, said", [({"CUTOFFS": "0,30"}, "not all have ground enough"),
                                         ({"CUTOFFS": "0.3,0.5", "VALUE": '80 * "grade"'}, "not to a grade")])
def test_cutoffs_that_look_mistyped_are_warned_of(bench, given, said):
    assert said in run("mineableshapes", INPUT_RASTER=bench(field(side=12)), **given, **BENCH).warnings


def test_cancel_leaves_nothing(bench, tmp_path):
    with pytest.raises(Refusal, match="Cancelled"):
        run("mineableshapes", Log(lambda log, done: done > 20 and log.cancel()), CUTOFFS="1",
            INPUT_RASTER=bench(field(side=150)), **{**BENCH, "OUTPUT": tmp_path / "shapes.gpkg"})
    assert not (tmp_path / "shapes.gpkg").exists()


def test_realisations_give_a_range_and_a_chance(tmp_path):
    # The mean grade of the right half is under the cutoff, but a value that bends makes it pay.
    bands = {f"real_{i + 1}": np.repeat([[3] * 3 + [right] * 3], 3, axis=0)
             for i, right in enumerate([0] * 8 + [4] * 2)}
    job = {"INPUT_RASTER": layers.write_raster(tmp_path / "r.tif", LEFT, TOP, CELL, 32633, **bands), **BENCH}
    table = run("mineableshapes", **job, CUTOFFS="1").table()
    assert table["chance_of_paying"] == approx([1, .2])
    assert (table["grade_p10"][1], table["grade"][1]) == approx((0, .8))
    assert run("mineableshapes", **job, VALUE='"grade" ^ 2 - 1').table()["destination"] == ["ore"]


@pytest.fixture(scope="module")
def benches(tmp_path_factory):
    """Two benches, one above the other."""
    both = [Deposit.synthetic(seed, lognormal, "square", 100) for seed in (1, 2)]
    holes = layers.points(np.vstack([one.xy for one in both]), z=np.hstack([one.assays["z"] for one in both]),
                          bench=np.repeat(["415", "430"], [len(one.xy) for one in both]).tolist())
    job = {"INPUT": holes, "FIELD": "z", "GROUP_FIELD": "bench", "CELL_SIZE": 15, "THICKNESS": 15,
           "DENSITY": 2.6, "REALISATIONS": 24}
    path = tmp_path_factory.mktemp("benches") / "model.gpkg"
    run("estimateresource", **job, OUTPUT_DEPOSIT=path)
    return job, str(path)


def test_a_statement_in_the_shapes_gives_their_own_figures(benches):
    shapes = run("mineableshapes", DEPOSIT=benches[1], VALUE='60 * "z" - 20', CUTOFFS="40", MIN_WIDTH=45,
                 OUTPUT=TEMPORARY)
    table = shapes.table()
    assert set(table["group"]) == {"415", "430"}
    stated = run("statement", DEPOSIT=benches[1], SHAPES=shapes.layer(), OUTPUT_TABLE=TEMPORARY,
                 OUTPUT_REPORT=TEMPORARY)
    rows = stated.table("OUTPUT_TABLE")
    ore = [i for i, destination in enumerate(table["destination"]) if destination == "ore"]
    same = [rows["shape"].index(table["name"][i]) for i in ore]
    for column in ("tonnes", "metal_p10", "metal_p90", "value", "chance_of_paying"):
        assert rows[column][same] == approx(table[column][ore])
    assert "at least 45 m by 45 m" in stated.page() and not stated.warnings
    whole = run("statement", DEPOSIT=benches[1], CUTOFFS="-1", OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")
    assert table["metal"].sum() == approx(whole["metal"][-1])


def test_a_shapefiles_waste_is_no_resource(benches, tmp_path):
    job = {"DEPOSIT": benches[1], "CUTOFFS": "1.2"}
    table = run("mineableshapes", **job, OUTPUT=tmp_path / "shapes.shp").table()
    stated = run("statement", **job, SHAPES=tmp_path / "shapes.shp", OUTPUT_TABLE=TEMPORARY)
    ore = np.equal(table["destinatio"], "ore")
    assert stated.table("OUTPUT_TABLE")["tonnes"][-1] == approx(table["tonnes"][ore].sum())


@pytest.mark.parametrize("given", [{"DENSITY": 2}, {"GRADE_UNIT": 1}, {"LENGTH_UNIT": 1}])
def test_a_deposit_model_takes_no_settings_of_a_raster(benches, given):
    with pytest.raises(Refusal, match="a deposit model has its own"):
        run("mineableshapes", DEPOSIT=benches[1], CUTOFFS="1", **given, OUTPUT=TEMPORARY)


def test_the_dig_line_workflow_gives_what_its_steps_give(benches, tmp_path):
    rules = {"CUTOFFS": "1,2", "MIN_WIDTH": 45, "MIN_PILLAR": 45}
    job = {**benches[0], "INPUT": layers.save(benches[0]["INPUT"], tmp_path / "holes.gpkg")}
    # The cell size and the pillar follow the width.
    Profile(tmp_path).run("blastholestodiglines", CUTOFFS="1,2", MIN_WIDTH=45,
                          **{key: value for key, value in job.items() if key != "CELL_SIZE"},
                          **{"shapes:Dig lines": tmp_path / "dig.gpkg"})
    made = layers.columns(QgsVectorLayer(str(tmp_path / "dig.gpkg")))
    wanted = run("mineableshapes", DEPOSIT=benches[1], **rules, TO_EDGE=True, OUTPUT=TEMPORARY).table()
    assert made["name"] == wanted["name"] and made["metal_p10"] == approx(wanted["metal_p10"], rel=1e-4)


def test_stopes_stand_on_their_levels_in_the_world(tmp_path):
    files = {"shapes:Stopes": "stopes.gpkg", "shapes:Corners": "corners.csv", "statement:Report": "r.html",
             "shapes:Outlines as DXF": "s.dxf", "section:Intercepts": "section.gpkg",
             "statement:Table": "table.gpkg"}
    holes = {key.upper(): data.BUNDLED / f"lens_{key}.csv"
             for key in ("collars", "surveys", "assays", "lithology")}
    Profile(tmp_path).run(
        "drillholestostopes", **holes, FIELD="Zn", DOMAIN_CODE="BANDED;MASSIVE", DENSITY=3, CELL_SIZE=20,
        REALISATIONS=20, CLASS_SPACINGS="35,70,120", CUTOFFS="5", MIN_THICKNESS=4, MIN_WIDTH=20,
        MIN_HEIGHT=30, LEVEL_SPACING=30, STOPE_LENGTH=40,
        **{name: tmp_path / file for name, file in files.items()})
    stopes, table = (layers.columns(QgsVectorLayer(str(tmp_path / name)))
                     for name in ("stopes.gpkg", "table.gpkg"))
    ore = np.equal(stopes["destination"], "ore")
    assert ore.sum() > 20 and (stopes["grade"][ore] > 5).all()
    assert table["tonnes"][-1] == approx(stopes["tonnes"][ore].sum())
    assert "cut at levels every 30 m" in (tmp_path / "r.html").read_text(encoding="utf-8")

    corners = list(csv.DictReader((tmp_path / "corners.csv").read_text(encoding="utf-8-sig").splitlines()))
    world = data.numbers(corners, "east", "north", "elevation")
    levels = dict(zip(stopes["name"], stopes["level"]))
    above = world[:, 2] - [levels[row["name"]] for row in corners]
    assert np.minimum(abs(above), abs(above - 30)).max() < 2
    drawing = ogr.Open(str(tmp_path / "s.dxf"))
    lines = [feature.GetGeometryRef().GetPoints() for feature in drawing.GetLayer()
             if feature["Layer"] == "ore"]
    assert np.vstack([line[:len(set(line))] for line in lines]) == approx(world, abs=1e-3)


def test_the_manuals_commands(tmp_path):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "mineable-shapes.md").read_text(), re.S)
    for command in "".join(blocks).replace("\\\n", "").replace("$DATA", str(data.BUNDLED)).splitlines():
        _, _, name, *flags = shlex.split(command)
        given = dict(flag[2:].split("=", 1) for flag in flags)
        files = {key: tmp_path / text for key, text in given.items() if re.search(r"\.[a-z]+$", text)}
        fewer = {"REALISATIONS": 16} if name.endswith("resource") else {}
        outcome = run(name.split(":")[1], **{**given, **files, **fewer})
    assert "above 600" in layers.columns(QgsVectorLayer(str(tmp_path / "dig_lines.gpkg")))["destination"]
    assert "mining width of 3 m" in outcome.page()
