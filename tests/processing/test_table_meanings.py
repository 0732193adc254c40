"""Every column and row is accounted for: units, elements, controls, angles, axes and slips."""

import numpy as np
import pytest
from osgeo import gdal
from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject

from support import data, layers
from support.drilling import COLLAR, FLAT, drilled, log_of, problems, table_of
from support.session import TEMPORARY, Refusal, run

DEEP = "hole,from,to,v\nA,299,301,1\n"
SURVEY = "hole,depth,azimuth,dip"
EAST = f"{SURVEY}\nA,0,90,-60\n"
DROP = 150 * 3 ** .5
XY, Z = data.scattered()


def toe(collars=COLLAR, surveys=None, **settings):
    """The sample at a depth of 300, from the collar (100, 200, 50)."""
    return drilled("composite", DEEP, collars, surveys, **settings).table()["xyz"][0] - [100, 200, 50]


def towards(azimuth):
    return approx([150 * np.sin(np.radians(azimuth)), 150 * np.cos(np.radians(azimuth)), -DROP], abs=.01)


def flat(assays, field, **settings):
    return drilled("intercepts", assays, FIELD=field, **FLAT, **settings)


def moved(xy, source, target):
    return np.array(tuple(QgsCoordinateTransform(
        QgsCoordinateReferenceSystem(source), QgsCoordinateReferenceSystem(target),
        QgsProject.instance()).transform(QgsPointXY(*xy))))


@pytest.fixture
def imported(tmp_path):
    def read(content, **settings):
        (tmp_path / "samples.txt").write_text(content)
        return run("importsamples", INPUT=tmp_path / "samples.txt", OUTPUT=TEMPORARY,
                   OUTPUT_COLUMNS=TEMPORARY, **settings)
    return read


def units_of(outcome):
    table = outcome.table("OUTPUT_COLUMNS")
    return dict(zip(table["column"], table["unit"]))


@pytest.mark.parametrize("assays", [
    "hole,x,y,z,from,to,v\nA,3,0,96,4,6,1\nA,4.2,0,94.4,6,8,3\n",
    "hole,x,y,Z_STRAT_TOP,Z_MID,LENGTH,v\nA,4.2,0,-2,94.4,2,3\nA,3,0,0,96,2,1\n",
    "hole,x_from,y_from,z_from,x_to,y_to,z_to,v\nA,2.4,0,96.8,3.6,0,95.2,1\nA,3.6,0,95.2,4.8,0,93.6,3\n",
    "hole,x,y,z,v\nA,3,0,96,1\nA,4.2,0,94.4,3\n",
    "hole,x,y,z,azimuth,dip,from,to,v\nA,0,0,100,90,-53.1301,4,6,1\nA,0,0,100,90,-53.1301,6,8,3\n"],
    ids=["middles", "lengths", "ends", "points alone", "a collar in each row"])
def test_assays_may_carry_their_own_coordinates(assays):
    outcome = drilled("intercepts", assays, None, FIELD="v", **FLAT)
    hit = outcome.table()
    assert [*hit["xyz"][0], hit["thickness"][0], hit["grade"][0]] == approx([3.6, 0, 95.2, 3.2, 2], abs=1e-4)
    assert not problems(outcome)
    composites = drilled("composite", assays, None).table()
    assert [name for name in composites if name.endswith("_length")] == ["v_length"]


def test_a_desurveyed_table_keeps_its_gaps():
    table = drilled("composite", "hole,x,y,z_top,z_bot,v\nA,5,5,10,9,1\nA,5,5,7,6,2\nB,9,9,4,3,5\n", None,
                    LENGTH=1).table()
    assert table["xyz"][:, 2] == approx([9.5, 6.5, 3.5]) and list(table["from"]) == [0, 3, 0]


@pytest.mark.parametrize("assays, message", [
    (DEEP, "Give COLLARS"),
    ("hole,x,y,z,from,to,v\nA,0,0,9,0,1,1\nA,0,0,6,1,2,1\n", "3 times as far apart"),
    ("hole,x,y,z_top,length,v\nA,0,0,9,1,1\nA,0,0,8,1,1\n", "one end")])
def test_coordinates_that_cannot_place_the_samples_are_refused(assays, message):
    with pytest.raises(Refusal, match=message):
        drilled("composite", assays, None)


@pytest.mark.parametrize("azimuth, degrees", [
    ("135°", 135), ("135°30′", 135.5), ("S45E", 135), ("N 20°30' W", 339.5), ("S 10 W", 190), ("N135", 135),
    ("SE", 135), ("WNW", 292.5), ("135 15 36", 135.26), ("135d15m36s", 135.26), ("135:30", 135.5)])
def test_angles_are_read_as_people_write_them(azimuth, degrees):
    assert toe(surveys=f"{SURVEY}\nA,0,{azimuth},-60°00′\n") == towards(degrees)
    assert toe(f"hole,x,y,z,AZM,dip\nA,100,200,50,{azimuth},60°\n") == towards(degrees)


@pytest.mark.parametrize("collars, surveys, message", [
    (COLLAR, f"{SURVEY}\nA,0,uphill,-60\n", "no angle in 'azimuth'"),
    (COLLAR, "hole,depth,heading,dip\nA,0,90,-60\n", "AZIMUTH_FIELD"),
    ("hole,x,y,z,heading,dip\nA,0,0,0,90,-60\n", None, "AZIMUTH_FIELD"),
    ("hole,x,y,z,azimuth,slope\nA,0,0,0,90,-60\n", None, "DIP_FIELD"),
    (COLLAR, f"{SURVEY}\nA,0,,-60\n", "usable azimuth")])
def test_no_hole_is_made_vertical_for_want_of_readable_angles(collars, surveys, message):
    with pytest.raises(Refusal, match=message):
        toe(collars, surveys)


def test_what_could_turn_a_hole_is_named():
    for angles in ("135,-60", "135,60"):
        assert "'slope' in 'COLLARS.csv' could hold dips" in drilled(
            "composite", DEEP, f"hole,x,y,z,heading,slope\nA,0,0,0,{angles}\n").warnings
    assert "'reference' (Magnetic) may change" in drilled(
        "composite", DEEP, surveys=f"{SURVEY},reference\nA,0,90,-60,Magnetic\n").warnings


def test_one_hole_without_readable_angles_is_left_out():
    outcome = drilled("composite", DEEP + "B,0,2,1\n", COLLAR + "B,0,0,0\n", EAST + "B,0,lost,-60\n")
    assert outcome.table()["hole"] == ["A"] and ("B", "no direction") in problems(outcome)


def test_a_station_with_only_a_dip_takes_the_azimuth_around_it():
    # Each 100 turns by 10 degrees, on a circle of this radius.
    radius, start, end = 100 / np.radians(10), np.radians(60), np.radians(30)
    assert toe("hole,x,y,z,azimuth,dip\nA,100,200,50,90,-60\n",
               f"{SURVEY}\nA,100,,-50\nA,200,-99,-40\nA,300,,-30\n") == approx(
        [radius * (np.sin(start) - np.sin(end)), 0, radius * (np.cos(start) - np.cos(end))])
    assert toe(surveys=f"{SURVEY}\nA,0,350,-60\nA,150,,-60\nA,300,10,-60\n")[0] == approx(0, abs=1e-6)


def test_vertical_holes_are_no_problem():
    for surveys in (None, f"{SURVEY}\nA,0,0,90.000002\n"):
        outcome = drilled("composite", DEEP, surveys=surveys)
        assert not problems(outcome) and not outcome.warnings
        assert outcome.table()["xyz"][0] == approx([100, 200, -250])


def test_the_azimuth_from_grid_north_is_the_one_used():
    both = "hole,depth,dip,Azimuth (magnetic),Azimuth_grid\nA,0,-60,63,73.4\n"
    magnetic = "hole,depth,dip,Azimuth_MAG\nA,0,-60,355\n"
    assert toe(surveys=both) == towards(73.4) and toe(surveys=both, DECLINATION=7) == towards(70)
    assert "Set DECLINATION" in drilled("composite", DEEP, surveys=magnetic).warnings
    assert toe(surveys=magnetic, DECLINATION=10.4) == towards(5.4)
    assert not drilled("composite", DEEP, surveys=magnetic, DECLINATION=10.4).warnings
    assert toe("hole,x,y,z,azimuth,dip\nA,100,200,50,90,-60\n", DECLINATION=-12) == towards(78)


@pytest.mark.parametrize("crs, header, azimuth, settings", [
    ("EPSG:4326", "Longitude,Latitude", "azimuth", {}), ("EPSG:2053", "x,y", "azimuth", {"CRS": "EPSG:2053"}),
    ("EPSG:32735", "x,y", "True azimuth", {"CRS": "EPSG:32735"})])
def test_a_hole_to_the_true_east_ends_there_in_any_crs(crs, header, azimuth, settings):
    x, y = moved((29.5, -26), "EPSG:4326", crs)
    outcome = drilled("composite", DEEP, f"hole,{header},z\nA,{x},{y},50\n", EAST.replace("azimuth", azimuth),
                      **settings)
    end = moved(outcome.table()["xy"][0], outcome.layer().crs().authid(), "EPSG:4326")
    metres_in_a_degree = np.array([100118, 110788])
    assert (end - (29.5, -26)) * metres_in_a_degree == approx([150, 0], abs=.2)


@pytest.mark.parametrize("header, settings", [
    ("X (North),Y (East)", {}), ("X_Northing,Y_Easting", {}), ("X,Y", {"CRS": "EPSG:4548"})])
def test_x_may_be_the_northing(imported, header, settings):
    collars = f"hole,{header},Z\nA,4321000,512000,500\n"
    assert drilled("composite", DEEP, collars, EAST, **settings).table()["xy"][0] == approx([512150, 4321000])
    points = imported(collars, **settings)
    assert points.table()["xy"].tolist() == [[512000, 4321000]]
    if settings:
        again = drilled("composite", DEEP, None, EAST, COLLARS=points.layer())
        assert again.table()["xy"][0] == approx([512150, 4321000]) and again.layer().crs().isValid()


def test_swapped_axes_are_named_before_any_scale_is_corrected(imported):
    with pytest.raises(Refusal, match="once X and Y are swapped"):
        run("idw", INPUT=layers.points(XY + (4321000, 512000), "EPSG:4548", z=Z), FIELD="z")
    with pytest.raises(Refusal, match="swap X_FIELD and Y_FIELD"):
        imported("Easting,Northing,v\n4321000,512000,1\n", CRS="EPSG:4548")
    with pytest.raises(Refusal, match="seem to be swapped"):
        imported("lon,lat,v\n-31,138,1\n")
    assert "far outside the area" in imported("x,y,v\n500000,1000000,1\n", CRS="EPSG:28353").warnings


def test_a_mine_grid_in_feet_by_its_affine_scale():
    base = QgsCoordinateReferenceSystem("EPSG:32633").toWkt(QgsCoordinateReferenceSystem.WKT2_2019)
    base = "BASE" + base[:base.index(",CS[Cartesian")] + "]"
    terms = (("A0", -5e5 / .3048, 8623), ("A1", 1 / .3048, 8624), ("A2", 0, 8625),
             ("B0", -5e6 / .3048, 8639), ("B1", 0, 8640), ("B2", 1 / .3048, 8641))
    blocks = layers.squares([(0, 0)], 100 / .3048, estimate=[1])
    blocks.setCrs(QgsCoordinateReferenceSystem.fromWkt(
        f'DERIVEDPROJCRS["Mine",{base},DERIVINGCONVERSION["Affine",METHOD["Affine parametric transformation",'
        'ID["EPSG",9624]],' + ",".join(
            f'PARAMETER["{name}",{value},{"LENGTHUNIT" if name[1] == "0" else "SCALEUNIT"}["unit",1],'
            f'ID["EPSG",{code}]]' for name, value, code in terms)
        + '],CS[Cartesian,2],AXIS["(E)",east],AXIS["(N)",north],LENGTHUNIT["metre",1]]'))
    counted = run("gradetonnage", INPUT_BLOCKS=blocks, CUTOFFS="0", THICKNESS=2, DENSITY=2.5)
    assert counted.table()["tonnes"][0] == approx(50000, rel=2e-3)


@pytest.mark.parametrize("zone", ["ZONE_GDA2020", "zone"])
def test_rows_of_two_zones_are_brought_into_one(imported, zone):
    content = table_of(f"Easting,Northing,{zone},Cu", [
        (*moved((longitude, -31), "EPSG:4326", f"EPSG:78{number}"), number, 1)
        for longitude, number in ((137.999, 53), (138.001, 54))])
    assert np.hypot(*np.diff(imported(content, CRS="EPSG:7854").table()["xy"].T)) == approx(191, abs=.5)
    with pytest.raises(Refusal, match=r"several zones \(53, 54\)"):
        imported(content)


def test_a_zone_of_geology_moves_nothing(imported):
    outcome = imported("x,y,zone,Cu\n500000,6e6,1,1\n500100,6e6,2,1\n", CRS="EPSG:7854")
    assert list(outcome.table()["xy"][:, 0]) == [500000, 500100] and not outcome.warnings


@pytest.mark.parametrize("content", [
    "long;lat;Au\n7°30'36\"W;45°15'36\"S;2\n", "long,lat,Au\nW 7 30.6,-45 15 36,2\n",
    "long,lat,Au\n7.51W,45.26 S,2\n",
    "lon_deg,lon_min,lon_sec,lat_deg,lat_min,lat_sec\n-7,30,36,-45,15,36\n"])
def test_degrees_minutes_and_seconds(imported, content):
    assert imported(content).table()["xy"][0] == approx([-7.51, -45.26])


def test_longitudes_are_taken_into_the_crs_that_was_given(imported):
    assert imported("lon,lat,v\n15,0.001,1\n", CRS="EPSG:32633").table()["xy"][0] == approx(
        [500000, 110.5], abs=.1)


@pytest.mark.parametrize("header", [
    "No,Coordinates,,Au-AA23,ME-ICP41,ME-ICP41\n,,,Au,Cu,Fe\n,x,y,ppm,ppm,%",
    "Sample,x,y,Au,Cu,Fe\nUNITS,m,m,ppm,ppm,%\nDETECTION,,,0.01,1,0.01\nMETHOD,,,FA50,ICP,ICP",
    ",,,FA50,ICP,ICP\n,,,ppm,ppm,%\nSample,x,y,Au,Cu,Fe",
    ",Grid (m),,Assays (ppm),,Majors (%)\nSample,x,y,Au,Cu,Fe",
    "".join(f"Remark {i},none\n" for i in range(90)) + "Sample,x,y,Au,Cu,Fe\n,,,ppm,ppm,%"])
def test_headers_of_several_rows(imported, header):
    outcome = imported(header + "\n1,10,20,0.2,12,0.4\n2,11,21,1.4,950,2.2\n")
    table, units = outcome.table(), units_of(outcome)
    assert table["xy"].tolist() == [[10, 20], [11, 21]] and not outcome.warnings
    assert [(table[name][1], units[name]) for name in ("Au", "Cu", "Fe")] == [
        (1.4, "ppm"), (950, "ppm"), (2.2, "%")]


def test_a_government_template_in_each_table():
    def template(remarks, *records):
        return "\n".join([f"H{300 + i:04}\tRemark\tnone" for i in range(remarks)] + [
            record.replace(",", "\t") for record in records] + ["EOF"])

    outcome = drilled("composite", template(
        70, "H1000,Hole_id,Depth From,Depth To,Au", "H1001,NA,feet,feet,ppm", "H1003,,,,0.01",
        f"D,A,{299 / .3048},{301 / .3048},1"), template(
        9, "H1000,Hole_id,Easting_MGA,Northing_MGA,Elevation,Dip,Azimuth",
        "H1001,NA,metres,metres,metres,degrees,degrees", "H1004,0,1,1,1,1,1", "D,A,100,200,50,-60,90"))
    assert outcome.table()["xyz"] == approx(np.array([[250, 200, 50 - DROP]])) and not problems(outcome)


def test_an_ags_file_holds_several_tables(imported):
    ags = ('"GROUP","PROJ"\n"HEADING","PROJ_ID"\n"DATA","P"\n\n"GROUP","LOCA"\n'
           '"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GL"\n"UNIT","","m","m","m"\n'
           '"TYPE","ID","2DP","2DP","2DP"\n"DATA","A","10.00","20.00","30.00"\n\n"GROUP","GEOL"\n'
           '"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_LEG"\n"DATA","A","0.00","2.00","201"\n')
    assert imported(ags).table()["xyz"].tolist() == [[10, 20, 30]]
    table = drilled("composite", "hole,from,to,v\nA,0,2,1\n", ags, lithology=ags).table()
    assert (table["xyz"].tolist(), table["domain"]) == ([[10, 20, 29]], ["201"])
    with pytest.raises(Refusal, match="AGS file with the groups PROJ, LOCA, GEOL"):
        drilled("composite", ags, ags)


READINGS = [(.25, 100), (.75, 100), (1.25, 500), (1.75, 700), (5.25, 2), (5.75, 4)]


@pytest.mark.parametrize("assays", [
    table_of("hole,depth,eU", [("A", *row) for row in READINGS]),
    table_of("hole,from,length,eU", [("A", depth - .25, .5, value) for depth, value in READINGS]),
    "~Version\nVERS. 2.0 :\nWRAP. NO :\n~Well\nNULL. -999.25 :\nWELL. A : name\n~Curve\nDEPT.M :\n"
    "eU.PPM :\n~A\n" + "".join(f" {depth}  {value}\n" for depth, value in READINGS + [(6.25, -999.25)])],
    ids=["one depth", "a length", "LAS"])
def test_a_log_of_readings(assays):
    table = drilled("composite", assays, LENGTH=1, METHOD=1).table()
    assert (list(table["eU"]), list(table["from"])) == ([100, 600, 3], [0, 1, 5])


@pytest.mark.parametrize("columns, cells, field", [
    ("CHEM_CODE,VALUE,UNIT", ["Cu,1.2,%", "Cu,7400,ppm", "Cu,2,PCT"], "VALUE"),
    ("Cu,Cu_unit,Au", ["1.2,%,1", "7400,ppm,1", "2,%,1"], "Cu"),
    ("Cu", ["1.2%", "7400 ppm", "2 %"], "Cu"), ("Cu_pct", ["1.2", "7400ppm", "2%"], "Cu"),
    ("%Cu,flag", ["1.2,", "1.48,<", "2,="], "Cu")])
def test_a_value_keeps_its_unit(columns, cells, field):
    outcome = flat(table_of(f"hole,from,to,{columns}", [("A", i, i + 1, c) for i, c in enumerate(cells)]),
                   field, OUTPUT_COLUMNS=TEMPORARY)
    assert outcome.table()["grade"][0] == approx((1.2 + .74 + 2) / 3)
    table = outcome.table("OUTPUT_COLUMNS")
    assert table["unit"][table["use"].index("grade")] == "%"


def test_depths_take_the_unit_in_their_row():
    for assays in ("hole,from,to,depth_unit,v\nA,0,10,FT,1\nA,3.048,5,m,1\n",
                   "hole,from,to,v\nA,0 ft,10',1\nA,3.048 m,5 m,1\n"):
        assert flat(assays, "v", CRS="EPSG:32631").table()["thickness"][0] == approx(5)


@pytest.mark.parametrize("rows, message", [
    ("Cu_pct,unit\nA,0,1,3,ppm", "names one unit, but its rows state ppm"),
    ("Cu,unit\nA,0,1,3,ppm\nA,1,2,3,%\nA,2,3,3,", "row 4: 'Cu' has no unit")])
def test_a_conflict_of_units_is_refused(rows, message):
    with pytest.raises(Refusal, match=message):
        flat(f"hole,from,to,{rows}\n", "Cu")


def test_a_long_table_has_a_column_for_each_element():
    assays = ("id,hole,from,to,rock,Analyte,Result,Units,Method\n1,A,0,1,a,Au,20,ppb,FA\n"
              "2,A,0,1,a,Cu,>10000,ppm,ICP\n3,A,0,1,a,Cu,1.2,%,OG\n4,A,1,2,b,CU,0.7,%,OG\n"
              "5,A,1,2,b,Au,0.04,ppm,FA\n6,A,2,3,b,Au,30,ppb,FA\n7,A,2,3,b,Cu,0.95,%,OG\n")
    for outcome in (flat(assays, "Cu", OTHER_FIELDS="Au"), flat(assays, "Result")):
        assert [outcome.table()[name][0] for name in ("grade", "Au")] == approx([.95, 30])
        assert not problems(outcome) and "Not used: rock, id, Method." in outcome.log
    with pytest.raises(Refusal, match="several elements"):
        flat(assays, "Result", CUTOFF=1)


@pytest.mark.parametrize("columns, cells, field", [
    ("Cu_ppm,Cu_pct", ["4000,", ">10000,3.2", ">10000,2.6", "6000,"], "Cu_ppm"),
    ("Cu ppm ME-ICP41,Cu % Cu-OG62", ["4000,", "10000,3.2", "10000,2.6", "6000,"], "Cu ppm ME-ICP41"),
    ("Cu,Cu_OL", ["4000,", ">10000,32000", ">10000,26000", "6000,"], "Cu"),
    ("Cu,CuOG", ["4000,", "10000,32000", "10000,26000", "6000,"], "Cu")])
def test_reassays_replace_values_above_the_range(columns, cells, field):
    outcome = flat(table_of(f"hole,from,to,{columns}", [("A", i, i + 1, c) for i, c in enumerate(cells)]),
                   field)
    assert outcome.table()["grade"][0] == approx(17000) and not outcome.warnings


@pytest.mark.parametrize("rows, named", [
    ("Cu,Cu % Cu-OG62\nA,0,1,4000,\nA,1,2,10000,3.2", "'Cu % Cu-OG62' has values in 1 rows"),
    ("Cu,Cu_2019\nA,0,1,4,\nA,1,2,,3.2", "'Cu_2019' has values"),
    ("Cu,is_current\nA,0,1,4,Y\nA,0,1,9,N", "'is_current' (N, Y) may change"),
    ("Cu,priority\nA,0,1,4,1\nA,0,1,9,2", "'priority' (1, 2) may change"),
    ("Cu\n" + "\n".join(f"A,{i},{i + 1},{min(10000, 1300 * i + 7)}" for i in range(12)), "exactly 10000"),
    ("Cu\nA,0,1,4\nA,1,2,9999\nA,2,3,7", "9999 (row 3)")])
def test_what_cannot_be_used_is_named(rows, named):
    assert named in flat(f"hole,from,to,{rows}\n", "Cu").warnings


@pytest.mark.parametrize("column, marks", [
    ("QAQC_TYPE", "regular regular standard"), ("Sample Type", "core core Blank"), ("Superseded", "0 0 1"),
    ("status", "ok ok rejected"), ("CRM", "- - OREAS-45"), ("exclude", "N - Y"),
    ("QC", "- - OREAS254"), ("IsStandard", "0 0 1")])
def test_controls_and_withdrawn_rows_are_no_samples(column, marks):
    outcome = flat(table_of(f"hole,from,to,Au,{column}", [
        ("A", 2 * i, 2 * i + 2, *row) for i, row in enumerate(zip((1.2, .8, 7), marks.split()))]), "Au")
    assert (outcome.table()["thickness"][0], outcome.table()["grade"][0]) == approx((4, 1))
    assert column in outcome.warnings


@pytest.mark.parametrize("column, marks", [
    ("colour", "RED RED BLK"), ("sample_type", "Standard Standard Duplicate"), ("unit", "M CM OX"),
    ("rock", "B C S"), ("rock type", "SST SST BLK")])
def test_ordinary_codes_change_nothing(column, marks):
    outcome = flat(table_of(f"hole,from,to,Au,{column}", [
        ("A", i, i + 1, i + 1, mark) for i, mark in enumerate(marks.split())]), "Au")
    assert outcome.table()["grade"][0] == approx(2) and not outcome.warnings


def test_a_code_among_detection_limits_is_no_grade():
    outcome = drilled("composite", log_of(.4, -.002, -555, .6, -2), NEGATIVES=1)
    assert outcome.table()["v"] == approx([.4, .001, .6, 1]) and "-555" in outcome.warnings


def test_each_column_is_listed_with_its_use():
    table = drilled("composite", "hole,from_ft,to_ft,Zn_pct,note\nA,0,1,1,x\n", CRS="EPSG:32631",
                    OUTPUT_COLUMNS=TEMPORARY).table("OUTPUT_COLUMNS")
    assert list(zip(table["column"], table["use"], table["unit"]))[3:] == [
        ("z", "elevation", None), ("hole", "hole id", None), ("from_ft", "depth from", "ft"),
        ("to_ft", "depth to", "ft"), ("Zn_pct", "grade", "%"), ("note", None, None)]


def test_one_hole_under_two_names_counts_once():
    rows = [(hole, i, i + 1, grade) for hole in ("A", "A_old", "twin") for i, grade in enumerate((1, 5, 2))]
    outcome = drilled("composite", table_of("hole,from,to,v", rows),
                      COLLAR + "A_old,100.4,200,50\ntwin,105,200,50\n")
    assert problems(outcome) == {("A_old", "repeated hole")}
    assert set(outcome.table()["hole"]) == {"A", "twin"}


def test_names_match_in_one_way_everywhere():
    spellings = ["Main Lens", "MAIN_LENS", "main-lens "]
    assays = table_of("hole,from,to,v,rock", [("A", i, i + 1, 1, one) for i, one in enumerate(spellings)])
    assert drilled("composite", assays, DOMAIN_FIELD="rock", LENGTH=3).table()["domain"] == ["MAIN_LENS"]
    assert flat(assays, "v", DOMAIN_FIELD="rock", DOMAIN_CODE="mainlens").table()["thickness"][0] == 3
    job = {"INPUT": layers.points(XY, z=Z, seam=spellings * 20), "FIELD": "z", "CUTOFFS": "0", "THICKNESS": 4,
           "DENSITY": 3, "REALISATIONS": 8, "CELL_SIZE": 25, "OUTPUT_TABLE": TEMPORARY,
           "DOMAIN_FIELD": "zone",
           "BOUNDARY": layers.polygons([layers.box(0, 0, 50, 100), layers.box(50, 0, 100, 100)],
                                       zone=["ox", "OX"])}
    table = run("estimateresource", GROUP_FIELD="seam", **job).table("OUTPUT_TABLE")
    assert table["tonnes"] == approx([120000] * len(table["tonnes"]))
    benches = table_of("hole,from,to,v,bench", [("A", 0, 1, 1, "RL-10"), ("A", 1, 2, 1, "RL10")])
    assert len(set(drilled("composite", benches, DOMAIN_FIELD="bench").table()["domain"])) == 2


@pytest.mark.parametrize("copies", [np.round(XY), np.floor(XY * 10) / 10, XY + .7],
                         ids=["rounded", "cut", "shifted"])
def test_rows_that_are_there_twice_count_once(copies):
    holes = [f"H{i}" for i in range(len(XY))]
    once = run("ordinarykriging", INPUT=layers.points(XY, z=Z), FIELD="z", EXTENT="0,100,0,100", CELL_SIZE=20)
    twice = run("ordinarykriging", FIELD="z", EXTENT="0,100,0,100", CELL_SIZE=20,
                INPUT=layers.points(np.r_[XY, copies], z=np.r_[Z, Z], hole=holes * 2))
    assert twice["MODEL_USED"] == once["MODEL_USED"] and "hole H0, feature 61" in twice.warnings
    assert twice.raster()["variance"] == approx(once.raster()["variance"])


def test_a_zero_among_iron_grades_is_named():
    iron = np.r_[0, 60 + Z[1:]]
    assert "0, far below all the others, and are used as grades: feature 1 at" in run(
        "idw", INPUT=layers.points(XY, Fe_pct=iron), FIELD="Fe_pct").warnings
    assert not run("idw", INPUT=layers.points(XY, Au=np.r_[0, Z[1:] ** 3]), FIELD="Au").warnings


def test_a_layer_of_points_is_checked_as_a_table_is():
    def estimate(**columns):
        return run("idw", INPUT=layers.points(XY, **{"VALUE": Z, **columns}), FIELD="VALUE")

    for columns, message in (({"UNIT": ["%", "ppm"] * 30}, "mixes %, ppm"),
                             ({"element": ["Cu", "Au"] * 30}, "mixes Au, Cu"),
                             ({"VALUE": ["OX", "TR", "FR"] * 20}, "holds names such as 'OX'"),
                             ({"VALUE": ["12 ppm"] * 60}, "state their unit")):
        with pytest.raises(Refusal, match=message):
            estimate(**columns)
    assert "'qaqc' marks 6 rows" in estimate(qaqc=(["blank"] + ["core"] * 9) * 6).warnings
    assert not estimate(Ag=Z, Ag_unit=["%", "ppm"] * 30).warnings
    assert estimate(VALUE=["0.25%"] * 60).raster()["estimate"] == approx(.25)


@pytest.mark.parametrize("void", [-9999, -999, 65535])
def test_a_void_in_a_drift_raster_is_no_value(tmp_path, void):
    drift = np.add.outer(np.arange(12.), np.arange(12.))
    drift[0, 11] = void
    path = layers.write_raster(tmp_path / "drift.tif", 0, 120, 10, drift=drift)
    dataset = gdal.Open(path, gdal.GA_Update)
    dataset.GetRasterBand(1).DeleteNoDataValue()
    del dataset
    with pytest.raises(Refusal, match="drift raster.*Fill nodata"):
        run("universalkriging", INPUT=layers.points(XY, z=Z), FIELD="z", DRIFT=2, DRIFT_RASTERS=[path],
            EXTENT="0,120,0,120", CELL_SIZE=10)


def test_each_batch_may_have_its_own_units():
    def batches(*seconds):
        return "hole,from,to,Ag\n,m,m,ppm\nA,0,1,1\n" + "".join(
            f"{header}\nA,{i},{i + 1},{value}\n" for i, (header, value) in enumerate(seconds, 1))

    outcome = drilled("composite", batches(("Hole,From,To,Ag\n,m,m,ppb", 2000), (",m,m,ppm", 3)))
    assert list(outcome.table()["Ag"]) == [1, 2, 3] and not outcome.warnings
    with pytest.raises(Refusal, match="row 4: this header"):
        drilled("composite", batches(("hole,from,to,Ag_ppb", 2000)))


def test_a_log_in_feet_beside_assays_in_metres_is_refused():
    depths = np.cumsum(np.random.default_rng(1).uniform(1, 3, 16)).round(2)
    rows = list(zip(depths, depths[1:]))
    with pytest.raises(Refusal, match="one table is in feet"):
        drilled("composite", table_of("hole,from,to,v", [("A", *row, 1) for row in rows]),
                lithology=table_of("hole,from,to,rock",
                                   [("A", a / .3048, b / .3048, "ore") for a, b in rows]))


def test_unknown_control_codes_and_likely_swaps_are_named(imported):
    assert "'QC_Code' (O, S) may change" in flat(
        "hole,from,to,v,QC_Code\nA,0,1,1,O\nA,0,1,9,S\n", "v").warnings
    assert "looks like a northing" in imported("x,y,v\n7004051,441888,1\n").warnings
