"""What mines keep in their tables: other names, units and conventions, re-assays and mistakes."""

import numpy as np
import pytest
from pytest import approx

from support import layers
from support.drilling import COLLAR, FLAT, drilled, log_of, problems, table_of
from support.session import Refusal, run

FEET, GONS = 2, 2
BELOW_DETECTION = 1
FROM_VERTICAL = 3
DEEP = "hole,from,to,v\nA,99,101,1\n"
SURVEY = "hole,depth,azimuth,dip"
AT_60 = [100 + 50, 200, 50 - 50 * 3 ** .5]


@pytest.mark.parametrize("collars, surveys, assays, encoding", [
    ("HOLEID,MGA94_51_Easting,MGA94_51_Northing,RL", "HOLEID,MD,Azi_Grid,Dip", "HOLEID,Top,Base", "utf-8"),
    ("Hole ID,UTM_X,UTM_Y,Collar_Elev_AHD", "Hole ID,SurveyDepth,TrueAzimuth,Dip°", "Hole ID,mFrom,mTo",
     "utf-8"),
    ("Sondaje,Este,Norte,Elevación", "SONDAJE,Profundidad,Azimut,Inclinación", "Sondaje,Desde,Hasta",
     "cp1252"),
    ("FURO,X,Y,Elevação", "FURO,PROF,AZIMUTE,MERGULHO", "FURO,DE,ATÉ", "cp1252"),
    ("N° sondage,Est,Nord,Élévation", "Sondage,Profondeur,Azimut,Pendage", "Sondage,De,À", "utf-8"),
    ("Скважина,Восток,Север,Отметка", "№ скв.,Глубина,Азимут,Угол наклона", "СКВАЖИНА,ОТ,ДО", "utf-8"),
    ("Скважина,Восток,Север,Отметка", "Скважина,Глубина,Азимут,Угол", "СКВАЖИНА,ОТ,ДО", "cp1251"),
    ("hole,E,N,Z", SURVEY, "hole,Top MD (m),Base MD (m)", "utf-8")])
def test_columns_are_found_by_their_usual_names(collars, surveys, assays, encoding):
    table = drilled("composite", f"{assays},Fe\nA,99,101,61\n".encode(encoding),
                    f"{collars}\nA,100,200,50\n".encode(encoding),
                    f"{surveys}\nA,0,90,-60\n".encode(encoding)).table()
    assert table["xyz"][0] == approx(AT_60)
    assert [name for name in table if name.endswith("_length")] == ["Fe_length"]


def test_a_refusal_lists_every_missing_column():
    with pytest.raises(Refusal, match="COLLARS.*X_FIELD, Y_FIELD.*ASSAYS.*FROM_FIELD, TO_FIELD"):
        drilled("composite", "hole,p,q,v\nA,0,1,1\n", "hole,u,w,z\nA,0,0,0\n")


def test_each_table_may_have_its_own_name_for_a_column():
    table = drilled("composite", "hole,p,q,v\nA,0,2,1\n", lithology="hole,r,s,rock\nA,0,2,ore\n",
                    FROM_FIELD="p;r", TO_FIELD="q;s").table()
    assert table["domain"] == ["ore"]


def test_a_lithology_of_other_holes_is_refused():
    with pytest.raises(Refusal, match="LITHOLOGY.*same hole ids"):
        drilled("composite", DEEP, lithology="hole,from,to,rock\nDH-A,0,200,ore\n")


def test_only_vertical_holes_may_lie_on_a_stretched_map():
    job = {"assays": DEEP, "collars": "hole,x,y,z\nA,1e6,8e6,50\n", "CRS": "EPSG:3857"}
    with pytest.raises(Refusal, match="true lengths"):
        drilled("composite", surveys=f"{SURVEY}\nA,0,90,-60\n", **job)
    assert drilled("composite", **job).table()["xyz"][0] == approx([1e6, 8e6, -50])


def test_collars_without_elevations_are_told_so():
    with pytest.raises(Refusal, match="need elevations"):
        drilled("composite", DEEP, None, COLLARS=layers.points([(5e5, 4e6)], "EPSG:32611", hole=["A"]))


@pytest.mark.parametrize("header, metres", [
    ("From (cm),To (cm),v", .01), ("From (ft bgs),To (ft bgs),v", .3048), ("from_mm,to_mm,v", .001),
    ("Top MD ft,Base MD ft,v", .3048), ("From [in],To [in],v", .0254), ("From (ft),To,v", .3048),
    ("From in m,To in m,v", 1), ("From (MD),To (MD),v", 1), ("from,to,v\n-,cm,cm,-", .01)])
def test_depths_are_converted_from_the_unit_that_they_name(header, metres):
    table = drilled("intercepts", f"hole,{header}\nA,100,150,5\n", FIELD="v", CRS="EPSG:32611").table()
    assert table["thickness"][0] == approx(50 * metres)


def test_a_row_of_units_survives_an_import(tmp_path):
    (tmp_path / "assays.csv").write_text("hole,from,to,v\n,ft,ft,g/t\nA,100,150,5\n")
    stored = run("importsamples", INPUT=tmp_path / "assays.csv", OUTPUT=tmp_path / "assays.gpkg")["OUTPUT"]
    hits = drilled("intercepts", None, ASSAYS=stored, FIELD="v", CRS="EPSG:32611")
    assert hits.table()["thickness"][0] == approx(15.24)


def test_an_imported_grade_is_found_by_its_element(tmp_path):
    (tmp_path / "assays.csv").write_text("hole,from,to,Pb_pct\nA,0,1,<0.02\n")
    stored = run("importsamples", INPUT=tmp_path / "assays.csv")
    assert drilled("intercepts", None, ASSAYS=stored.layer(), FIELD="Pb").table()["grade"] == [.01]


def test_centimetres_become_metres_on_a_mine_grid():
    table = drilled("composite", "hole,From (cm),To (cm),v\nA,100,300,5\n").table()
    assert table["xyz"][0] == approx([100, 200, 48])


@pytest.mark.parametrize("header", ["From (varas),To (varas)", "from_fathoms,to_fathoms"])
def test_an_unknown_unit_of_depth_is_asked_about(header):
    job = {"assays": f"hole,{header},v\nA,100,150,5\n", "FIELD": "v", "CRS": "EPSG:32611"}
    with pytest.raises(Refusal, match="DEPTH_UNIT"):
        drilled("intercepts", **job)
    assert drilled("intercepts", DEPTH_UNIT=FEET, **job).table()["thickness"][0] == approx(15.24)


def test_a_depth_without_a_unit_beside_one_in_feet_is_warned_of():
    assert "'depth' names no unit" in drilled("composite", "hole,from_ft,to_ft,v\nA,0,9,1\n", COLLAR,
                                              f"{SURVEY}\nA,0,0,-90\n", CRS="EPSG:32611").warnings


@pytest.mark.parametrize("header, settings", [
    ("Azimuth (gon),Dip (gon)", {}), ("azimuth,dip\n,m,gon,gon", {}),
    ("Azimuth (grad),Dip (grad)", {"ANGLE_UNIT": GONS})])
def test_gons_become_degrees(header, settings):
    table = drilled("composite", DEEP, surveys=f"hole,depth,{header}\nA,0,100,{-200 / 3}\n", **settings)
    assert table.table()["xyz"][0] == approx(AT_60)


def test_an_unknown_unit_of_angle_is_asked_about():
    with pytest.raises(Refusal, match="ANGLE_UNIT"):
        drilled("composite", DEEP, surveys="hole,depth,Azimuth (grad),dip\nA,0,100,-60\n")


def test_an_azimuth_past_360_goes_round():
    table = drilled("composite", DEEP, "hole,x,y,z\nA,1000,2000,500\n", f"{SURVEY}\nA,0,362,-60\n").table()
    assert table["xyz"][0] == approx([1001.74, 2049.97, 413.40], abs=.01)


def elevations(collar_dips, surveys):
    """Of the sample at a depth of 100 in each hole, which starts at 500."""
    outcome = drilled("composite", table_of("hole,from,to,v", [(h, 99, 101, 1) for h in collar_dips]),
                      table_of("hole,x,y,z,azimuth,dip", [(h, 20 * i, 0, 500, 90, dip) for i, (h, dip)
                                                          in enumerate(collar_dips.items())]),
                      table_of(SURVEY, [(h, depth, 90, dip) for h, depth, dip in surveys]))
    return list(outcome.table()["xyz"][:, 2])


@pytest.mark.parametrize("collar_dips, surveys, wanted", [
    ({"A": "", "B": "", "U": 30}, [("A", 0, -30), ("B", 0, -30)], [450, 450, 550]),
    ({"A": "", "B": "", "U": ""}, [("A", 0, -30), ("B", 0, -30)] + [("U", d, 30) for d in range(9)],
     [450, 450, 550]),
    ({"A": 30, "B": 30, "C": 30}, [("A", 50, -30), ("B", 50, -30)], [450, 450, 450])],
    ids=["an up-hole in the collars alone", "an up-hole with most stations", "tables of opposite signs"])
def test_one_dip_convention_is_voted_by_hole(collar_dips, surveys, wanted):
    assert elevations(collar_dips, surveys) == approx(wanted)


def test_a_tied_vote_is_asked_about():
    with pytest.raises(Refusal, match="DIP_SIGN"):
        elevations({"A": "", "B": ""}, [("A", 0, -30), ("B", 0, 30)])


def test_an_inclination_that_builds_is_asked_about():
    surveys = table_of("hole,MD,azimuth,Inclination",
                       [("A", 100 * i, 90, angle) for i, angle in enumerate([0, 0, 40, 70, 85, 88, 89])])
    with pytest.raises(Refusal, match="DIP_SIGN"):
        drilled("composite", DEEP, surveys=surveys)
    assert drilled("composite", DEEP, surveys=surveys, DIP_SIGN=FROM_VERTICAL).table()["xyz"][0] == approx(
        [100, 200, -50])


@pytest.mark.parametrize("mistyped, kept", [((8427050, 641050, 900), False), ((0, 0, 900), False),
                                            ((641050, 8427050000, 900), False),
                                            ((641050, 8427050, 9000), True)])
def test_a_far_collar_is_a_problem(mistyped, kept):
    places = {f"H{i}{j}": (641000 + 50 * i, 8427000 + 50 * j, 900) for i in range(3) for j in range(3)}
    places.update(H11=mistyped, scout=(641700, 8427000, 900))
    outcome = drilled("composite", table_of("hole,from,to,v", [(h, 0, 10, 60) for h in places]),
                      table_of("hole,x,y,z", [(h, *at) for h, at in places.items()]))
    assert problems(outcome) == {("H11", "far collar")}
    assert ("H11" in outcome.table()["hole"]) == kept


def test_a_second_prospect_is_listed_and_kept():
    places = {f"H{i}": (50 * i + 2e5 * (i > 5), 0, 0) for i in range(9)}
    outcome = drilled("composite", table_of("hole,from,to,v", [(h, 0, 10, 60) for h in places]),
                      table_of("hole,x,y,z", [(h, *at) for h, at in places.items()]))
    assert len(problems(outcome)) == 3 and outcome.table()["hole"] == list(places)


@pytest.mark.parametrize("rows, thickness", [("A,100,1010,5\n", 1), ("A,100,110,5\nA,110,120,5\n", 20)],
                         ids=["mistyped", "deepened"])
def test_assays_past_the_holes_depth_are_a_problem(rows, thickness):
    outcome = drilled("intercepts", "hole,from,to,v\nA,0,100,.1\n" + rows,
                      "hole,x,y,z,max_depth\nA,0,0,500,101\n", FIELD="v", CUTOFF=1, **FLAT)
    assert ("A", "past the end") in problems(outcome)
    assert outcome.table()["thickness"][0] == approx(thickness)


@pytest.mark.parametrize("rows, wanted", [
    ([(0, 2, 9), (0, 1, 1), (1, 2, 4)], [1, 4]), ([(0, 2, 9), (1, 2, 4)], [9, 4]),
    ([(0, 1, 9), (0, 1, 3), (1, 2, 2), (1, 2, 6)], [6, 4]), ([(0, 2, 9), (0, 1, "")], [9, 9]),
    ([(0, 2, 9), (0, 1, 1), (0, 1.00001, 2)], [1.5, 9])],
    ids=["resplit", "partly resplit", "repeats", "a blank row", "repeats of a resplit"])
@pytest.mark.parametrize("order", [1, -1])
def test_overlaps(rows, wanted, order):
    assays = table_of("hole,from,to,v", [("A", *row) for row in rows[::order]])
    assert drilled("composite", assays, LENGTH=1).table()["v"] == approx(wanted)


def test_overlaps_are_judged_grade_by_grade():
    outcome = drilled("composite", "hole,from,to,Au,Cu,sg\nA,0,2,9,7,\nA,0,1,1,,\nA,1,2,4,,\nA,0,2,,,3\n",
                      LENGTH=1, DENSITY_FIELD="sg")
    table = outcome.table()
    assert (list(table["Au"]), list(table["Cu"]), list(table["density"])) == ([1, 4], [7, 7], [3, 3])
    assert "metal is dropped" not in outcome.warnings


@pytest.mark.parametrize("grades, settings, wanted", [
    ((8, "BDL", "<LOD", .4), {}, [8, .05, .05, .4]),
    (("<0.1", "b.d.l.", "<0.02", 1), {}, [.05, .01, .01, 1]),
    ((-.2, "ND", -99, 3), {"NEGATIVES": BELOW_DETECTION}, [.1, .1, 3])])
def test_grades_below_detection(grades, settings, wanted):
    outcome = drilled("composite", log_of(*grades), surveys=f"{SURVEY}\nA,0,0,-90\n", **settings)
    assert outcome.table()["v"] == approx(wanted)
    assert outcome.table()["xyz"][0, 2] == 49.5


def test_negative_grades_always_warn_however_many_differ():
    grades = np.r_[np.arange(40., 80), -np.arange(40., 60)]
    samples = layers.points([(i % 8, i // 8) for i in range(60)], Zn=grades)
    assert "NEGATIVES" in run("statistics", INPUT=samples, FIELD="Zn").warnings
    assert run("statistics", INPUT=samples, FIELD="Zn", NEGATIVES=BELOW_DETECTION)["MEAN"] == approx(
        np.where(grades < 0, grades / -2, grades).mean())


@pytest.mark.parametrize("header", ["La (ppm),Y (ppm)", "La,Y", "La_ppm,Y_ppm"])
def test_yttrium_is_a_grade(header):
    table = drilled("composite", f"hole,from,to,{header}\nA,0,1,30,250\n").table()
    assert table[header.split(",")[1]] == [250]
