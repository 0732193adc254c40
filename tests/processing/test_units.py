"""Tonnes are those on the ground, whatever the CRS and whatever unit the thickness is in."""

import numpy as np
import pytest
from osgeo import osr
from pytest import approx
from qgis.core import (QgsCoordinateReferenceSystem, QgsDistanceArea, QgsGeometry, QgsProject,
                       QgsVectorLayer)

from support import layers
from support.session import TEMPORARY, Refusal, run

METRES, FEET = 0, 1
FOOT = .3048
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T.astype(float)
GRADES = 5 + np.random.default_rng(1).normal(size=100)
QUICK = {"FIELD": "z", "CUTOFFS": "0", "DENSITY": 2.5, "REALISATIONS": 3, "DISCRETISATION": 2}
GRID_IN_FEET = 'LOCAL_CS["Mine",UNIT["Foot_US",0.304800609601219],AXIS["X",EAST],AXIS["Y",NORTH]]'


def reference(text):
    system = osr.SpatialReference()
    system.SetFromUserInput(text)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def on_map(metres, longitude, latitude, crs):
    """Where places that are so many true metres east and north of a point are drawn in a CRS."""
    local = reference(f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84")
    moved = osr.CoordinateTransformation(local, reference(crs)).TransformPoints(np.array(metres, float))
    return np.array(moved)[:, :2]


def polygon(corners):
    return "POLYGON((" + ",".join(f"{x:.12f} {y:.12f}" for x, y in [*corners, corners[0]]) + "))"


def square(side, *place):
    return polygon(on_map([(0, 0), (side, 0), (side, side), (0, side)], *place))


def count(blocks, **more):
    return run("gradetonnage", **{"INPUT_BLOCKS": blocks, "CUTOFFS": "0", "DENSITY": 2.5, **more})


def tonnes(outcome):
    return outcome.table("OUTPUT_TABLE" if "OUTPUT_TABLE" in outcome else "OUTPUT")["tonnes"][0]


def resource(place, extra=(), **more):
    """200 x 200 m of ground, drilled every 20 m. `extra` are rows of x, y and grade."""
    xy = [*on_map(PATTERN, *place), *(row[:2] for row in extra)]
    samples = layers.points(xy, place[2], z=[*GRADES, *(row[2] for row in extra)], thick_ft=[10] * len(xy))
    return run("estimateresource", INPUT=samples, BOUNDARY=layers.polygons([square(200, *place)], place[2]),
               **QUICK, **more)


@pytest.mark.parametrize("crs, centre", [("EPSG:2136", (9e5, 3e5)), ("EPSG:8700", (7e5, 4e5)),
                                         ("WKT:" + GRID_IN_FEET, (0, 0))])
def test_the_unit_is_read_from_the_definition_not_its_name(crs, centre):
    assert tonnes(count(layers.squares([centre], 100, crs, estimate=[1]), THICKNESS=10)) == approx(7079,
                                                                                                   abs=1)


STRETCHED = [(15, 60, "ESRI:102100"), (15, 60, "EPSG:3857"), (15, 60, "EPSG:3413"), (20, 50, "EPSG:4087"),
             (135, -30, "EPSG:32750")]


@pytest.mark.parametrize("place", STRETCHED, ids=str)
def test_blocks_in_a_stretched_crs_have_their_true_tonnes(place):
    outcome = count(layers.polygons([square(100, *place)], place[2], estimate=[1]), THICKNESS=2,
                    OUTPUT=TEMPORARY, OUTPUT_ORE=TEMPORARY)
    assert tonnes(outcome) == approx(50000, rel=1e-3) and "on the ground" in outcome.warnings
    assert outcome.layer("OUTPUT_ORE").crs() == QgsCoordinateReferenceSystem(place[2])


@pytest.mark.parametrize("place", STRETCHED[1:3], ids=str)
def test_a_resource_in_a_stretched_crs_and_its_raster_have_their_true_tonnes(place):
    outcome = resource(place, THICKNESS=2)
    again = count(None, INPUT_RASTER=outcome["OUTPUT"], THICKNESS=2)
    assert (tonnes(outcome), tonnes(again)) == approx((200000, 200000), rel=1e-3)


def test_each_block_has_the_scale_of_its_own_place():
    blocks = layers.polygons([square(100, 15, latitude, "EPSG:3857") for latitude in (0, 1, 2, 60)],
                             "EPSG:3857", estimate=[1] * 4)
    assert tonnes(count(blocks, THICKNESS=2)) == approx(4 * 50000, rel=5e-3)


def test_the_same_ground_gives_the_same_tonnes_in_every_projection():
    """QGIS's geodesic area is the judge. One CRS of every method is tried, and 200 more."""
    listed = [one for authority in ("EPSG", "ESRI",
                                    "IGNF") for one in osr.GetCRSInfoListFromDatabase(authority)
              if one.type == osr.OSR_CRS_TYPE_PROJECTED and one.bbox_valid and not one.deprecated]
    random = np.random.default_rng(7)
    chosen = [*{one.projection_method: one for one in listed}.values(),
              *(listed[i] for i in random.choice(len(listed), 200, replace=False))]
    judge = QgsDistanceArea()
    judge.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance().transformContext())
    judge.setEllipsoid("WGS84")
    # With no datum named, PROJ is spared a slow search for shifts, which change no area.
    globe, wrong, right = reference("+proj=longlat +ellps=WGS84"), {}, 0
    for one in chosen:
        name, across = f"{one.auth_name}:{one.code}", (one.east_lon_degree - one.west_lon_degree) % 360 or 360
        share = random.uniform(.2, .8, 2)
        place = ((one.west_lon_degree + share[0] * across + 180) % 360 - 180,
                 one.south_lat_degree + share[1] * (one.north_lat_degree - one.south_lat_degree))
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) / 1000 + place
        try:
            drawn = osr.CoordinateTransformation(globe, reference(name)).TransformPoints(corners)
            shape = polygon(np.array(drawn)[:, :2])
        except (RuntimeError, TypeError, NotImplementedError):
            continue  # PROJ cannot draw it, so no layer could be made in it.
        if "inf" in shape or "nan" in shape or not QgsCoordinateReferenceSystem(name).isValid():
            continue
        truth = judge.measureArea(QgsGeometry.fromWkt(polygon(corners))) * 2 * 2.5
        try:
            found = tonnes(count(layers.polygons([shape], name, estimate=[1]), THICKNESS=2,
                                 THICKNESS_UNIT=METRES))
        except Refusal as refusal:
            assert name in str(refusal)
            continue
        right += 1
        if found != approx(truth, rel=.0101):
            wrong[name] = round(found / truth, 4)
    assert not wrong and right > 220


@pytest.mark.parametrize("longitude, shift, extra", [
    (179.999, 0, []), (-117, 360, []), (-.001, 360, []), (-117, 0, [(0, 0, None)]), (-117, 0, [(0, 0, -99)]),
    (-117, 0, [(0, 0, 5)]), (-117, 0, [(500000, 4400000, None)]), (93, 0, [(0, 0, 5)])],
    ids=["dateline", "to 360", "across 360", "blank at 0", "code at 0", "grade at 0", "metres",
         "unreachable"])
def test_degrees_are_judged_by_the_samples_that_count(longitude, shift, extra):
    def samples(xy, z):
        return run("estimateresource", INPUT=layers.points(xy, "EPSG:4326", z=z), THICKNESS=2, **QUICK)

    xy = on_map(PATTERN, longitude, 40, "EPSG:4326")
    xy[:, 0] = np.where(xy[:, 0] < 0, xy[:, 0] + shift, xy[:, 0])
    plain = samples(on_map(PATTERN, -117, 40, "EPSG:4326"), GRADES)
    outcome = samples([*xy, *(row[:2] for row in extra)], [*GRADES, *(row[2] for row in extra)])
    assert tonnes(outcome) == approx(tonnes(plain), rel=.01) and "mine grid" not in outcome.warnings


@pytest.mark.parametrize("stored", ["memory", "gpkg"])
def test_a_stale_extent_does_not_choose_the_zone(tmp_path, stored):
    layer = layers.polygons([square(100, 117, -30, "EPSG:4326"), square(100, 100, -30, "EPSG:4326"),
                             square(100, 0, 0, "EPSG:4326")], "EPSG:4326", estimate=[1, 1, 1])
    if stored == "gpkg":
        layer = QgsVectorLayer(layers.save(layer, tmp_path / "a.gpkg"))
    layer.extent()
    layer.dataProvider().deleteFeatures([2, 3])
    outcome = count(layer, THICKNESS=2)
    assert tonnes(outcome) == approx(50000, rel=2e-3) and "EPSG:32750" in outcome.warnings


def test_blocks_in_degrees_with_a_stray_are_refused():
    shapes = [square(100, 117 + i / 100, -30, "EPSG:4326") for i in range(12)] + [layers.box(0, 0, .01, .01)]
    with pytest.raises(Refusal, match="far away"):
        count(layers.polygons(shapes, "EPSG:4326", estimate=[1] * 13))


@pytest.mark.parametrize("crs, settings, metres", [
    ("EPSG:4326", {"THICKNESS_FIELD": "thick_ft"}, 10 * FOOT),
    ("EPSG:4326", {"THICKNESS_FIELD": "thick_ft", "LENGTH_UNIT": FEET}, 10 * FOOT),
    ("EPSG:32616", {"THICKNESS_FIELD": "thick_ft", "THICKNESS_UNIT": METRES}, 10),
    ("EPSG:3435", {"THICKNESS_FIELD": "thick_ft"}, 10 * FOOT)], ids=str)
def test_a_thickness_has_a_unit_of_its_own(crs, settings, metres):
    assert tonnes(resource((-87.8, 39, crs), **settings)) == approx(200 * 200 * metres * 2.5, rel=2e-3)


@pytest.mark.parametrize("crs, settings, metres", [
    ("EPSG:4326", {"LENGTH_UNIT": FEET}, 10 * FOOT), ("EPSG:32616", {"THICKNESS_UNIT": FEET}, 10 * FOOT),
    ("EPSG:3435", {"THICKNESS_UNIT": METRES}, 10), ("EPSG:3435", {}, 10 * FOOT)], ids=str)
def test_so_has_one_thickness_for_all(crs, settings, metres):
    place, wanted = (-87.8, 39, crs), approx(200 * 200 * metres * 2.5, rel=2e-3)
    assert tonnes(count(layers.polygons([square(200, *place)], crs, estimate=[1]), THICKNESS=10,
                        **settings)) == wanted


@pytest.mark.parametrize("column, settings, metres", [
    ("thick_ft", {}, 10 * FOOT), ("Thickness (cm)", {}, .1), ("thick", {}, 10),
    ("thick", {"THICKNESS_UNIT": FEET}, 10 * FOOT), ("thickness_in", {}, 10)])
def test_the_unit_of_the_blocks_thickness(column, settings, metres):
    blocks = layers.squares([(5e5, 7e6)], 100, "EPSG:32750", estimate=[1], thickness=[1], **{column: [10]})
    assert tonnes(count(blocks, THICKNESS_FIELD=column, **settings)) == approx(1e4 * metres * 2.5)


@pytest.mark.parametrize("output", ["OUTPUT", "OUTPUT_VECTOR"])
@pytest.mark.parametrize("estimating", [{}, {"THICKNESS_UNIT": FEET}], ids=["by name", "given"])
@pytest.mark.parametrize("coordinates, unit", [({}, 1), ({"LENGTH_UNIT": FEET}, FOOT)],
                         ids=["metres", "feet"])
def test_a_mine_grids_thickness_keeps_its_unit_until_it_is_counted(tmp_path, output, estimating, coordinates,
                                                                   unit):
    made = run("idw", INPUT=layers.points(PATTERN, z=GRADES, thick_ft=[10] * 100), FIELD="z", CELL_SIZE=50,
               THICKNESS_FIELD="thick_ft", EXTENT="0,200,0,200", **estimating,
               **{output: tmp_path / ("a.tif" if output == "OUTPUT" else "a.gpkg")})
    blocks = {"INPUT_RASTER" if output == "OUTPUT" else "INPUT_BLOCKS": made[output]}
    assert tonnes(count(None, **blocks, **coordinates)) == approx((200 * unit) ** 2 * 10 * FOOT * 2.5)


@pytest.mark.parametrize("where", [TEMPORARY, "{0}/a.gpkg", "ogr:dbname='{0}/a.gpkg' table=\"b\" (geom)"])
def test_a_mine_grids_unit_is_asked_for_once(tmp_path, where):
    made = run("estimateresource", INPUT=layers.points(PATTERN, z=GRADES), EXTENT="0,200,0,200", **QUICK,
               LENGTH_UNIT=FEET, OUTPUT_VECTOR=where.format(tmp_path))
    again = run("idw", INPUT=layers.points(PATTERN, z=GRADES), FIELD="z", TARGETS=made.layer("OUTPUT_VECTOR"),
                OUTPUT_VECTOR=TEMPORARY)
    assert tonnes(count(again.layer("OUTPUT_VECTOR"), THICKNESS=10)) == approx(4e5 * FOOT ** 3 * 2.5)


def test_a_shapefiles_cut_name_does_not_count_thickness_twice():
    with pytest.raises(Refusal, match="count twice"):
        count(layers.squares([(5, 5)], 10, accumulati=[6], thickness=[2]), FIELD="accumulati")
