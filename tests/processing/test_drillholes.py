"""From collar, survey and assay tables to samples on a section."""

import subprocess

import numpy as np
import pytest
from pytest import approx

from support import data, layers
from support.drilling import COLLAR, drilled, log_of
from support.session import ROOT, TEMPORARY, Refusal, run

VEIN = {key.upper(): data.BUNDLED / f"vein_{key}.csv" for key in ("collars", "surveys", "assays")}


@pytest.mark.parametrize("settings", [{"LENGTH": 10}, {"LENGTH": 7.3, "METHOD": 1},
                                      {"LENGTH": 40, "METHOD": 2}, {"LENGTH": 999, "UNSAMPLED": 1}])
def test_babbitts_copper_is_conserved(settings):
    files = {key.upper() + "S": data.outside("babbitt", f"{key}_BABBITT.csv")
             for key in ("collar", "survey", "assay")}
    outcome = run("composite", GRADE_FIELDS="CU", MIN_COVERAGE=0, **files, **settings)
    table = outcome.table()
    assert table["CU"] @ table["CU_length"] == approx(76059.760, rel=1e-7)
    assert "positive dips point down" in outcome.log and "metal is dropped" not in outcome.log


@pytest.mark.parametrize("dip, said", [(90, "positive"), (-90, "negative")])
def test_a_quarter_circle(dip, said):
    """Down, then bending to the east on a radius of 100; then straight on."""
    arc = 50 * np.pi
    outcome = drilled("composite", f"hole,from,to,v\nA,0,{1.5 * arc!r},1\n", LENGTH=arc / 2, METHOD=1,
                      surveys=f"hole,depth,azimuth,dip\nA,0,90,{dip}\nA,{arc!r},90,0\n")
    turns = np.array([np.pi / 8, 3 * np.pi / 8])
    wanted = np.c_[200 - 100 * np.cos(turns), [200, 200], 50 - 100 * np.sin(turns)]
    assert outcome.table()["xyz"] == approx(np.r_[wanted, [[200 + arc / 4, 200, -50]]])
    assert f"{said} dips point down" in outcome.log


@pytest.mark.parametrize("settings, starts, grades, lengths", [
    ({"METHOD": 0}, [0, 1, 3], [1, 2, 6], [1, 1, 2]),
    ({"METHOD": 1}, [0, 2, 4], [1.5, 4, 8], [2, 1, 1]),
    ({"METHOD": 1, "MIN_COVERAGE": .6}, [0], [1.5], [2]),
    ({"METHOD": 1, "UNSAMPLED": 1}, [0, 2, 4], [1.5, 2, 8], [2, 2, 1]),
    ({"METHOD": 2, "BENCH_LEVEL": .5, "MIN_COVERAGE": 0}, [0, 1.5, 3.5], [4 / 3, 3, 20 / 3],
     [1.5, 1, 1.5])])
def test_composites_by_hand(settings, starts, grades, lengths):
    outcome = drilled("composite", log_of(1, 2, "", 4, 8), LENGTH=2, **settings)
    table = outcome.table()
    assert np.array([table["from"], table["v"], table["v_length"]]) == approx(
        np.array([starts, grades, lengths]))
    assert ("less than MIN_COVERAGE: v 80%" in outcome.warnings) == (starts == [0])


def test_a_hole_leaves_its_collar_in_the_collars_direction():
    arc = 50 * np.pi
    table = drilled("composite", f"hole,from,to,Y\nA,0,{arc!r},1\n", "hole,x,y,z,azimuth,dip\nA,0,0,0,0,90\n",
                    f"hole,depth,azimuth,dip\nA,{arc!r},90,0\n", LENGTH=arc).table()
    assert table["xyz"][0] == approx([100 - 50 * 2 ** .5, 0, -50 * 2 ** .5]) and table["Y"] == [1]


def test_collars_are_never_given_a_crs_that_is_not_theirs():
    def composite(at, crs, **settings):
        collars = layers.points([at], crs, hole=["A"], x=[15], y=[36], z=[0])
        return drilled("composite", log_of(1), None, COLLARS=collars, **settings)

    assert not composite((5e5, 4e6), "EPSG:32633").layer().crs().isValid()
    # A change of datum moves the points, but keeps them among the collars.
    shifted = layers.points([(137, 157), (637, 657)], "EPSG:28351", hole=["A", "B"], x=[0, 500],
                            y=[0, 500], z=[0, 0])
    stale = drilled("composite", log_of(1), None, COLLARS=shifted)
    assert "differ from their points" in stale.warnings and not stale.layer().crs().isValid()
    with pytest.raises(Refusal, match="degrees"):
        composite((15, 36), "EPSG:4326", CRS="EPSG:32633")


def test_composites_stop_at_domains_and_weigh_by_density():
    table = drilled("composite", "hole,from,to,v,rock,sg\nA,0,1,1,ore,2\nA,1,2,5,ore,6\nA,2,3,9,wall,3\n",
                    LENGTH=3, DOMAIN_FIELD="rock", DENSITY_FIELD="sg", MIN_COVERAGE=0).table()
    assert (list(table["v"]), list(table["density"]), table["domain"]) == (
        [4, 9], [4, 3], ["ore", "wall"])


@pytest.mark.parametrize("collars, settings, collar_z, factor", [
    ("hole,East (m),North (m),RL\nA,0,0,50\n", {}, 50, .3048),
    ("hole,x,y,Elev (feet)\nA,0,0,50\n", {"CRS": "EPSG:26912"}, 15.24, .3048),
    (COLLAR, {"CRS": "EPSG:2222"}, 50, 1), (COLLAR, {}, 50, 1)])
@pytest.mark.parametrize("header", ["hole,From (ft),to_ft,v", "hole,from,to,v\n,ft,(ft),g/t"])
def test_depths_in_feet_follow_the_collars_unit(header, collars, settings, collar_z, factor):
    table = drilled("intercepts", header + "\nA,100,110,5\n", collars, FIELD="v", **settings).table()
    assert [table["thickness"][0], table["xyz"][0, 2]] == approx([10 * factor, collar_z - 105 * factor])


def test_inclination_from_the_vertical_is_asked_about():
    job = ("composite", "hole,from,to,v\nA,99,101,5\n", COLLAR,
           "hole,MD,azimuth,inclination\nA,0,90,30\n")
    with pytest.raises(Refusal, match="DIP_SIGN"):
        drilled(*job)
    assert drilled(*job, DIP_SIGN=3).table()["xyz"][0] == approx([150, 200, 50 - 50 * 3 ** .5])
    assert drilled(*job, DIP_SIGN=2).table()["xyz"][0] == approx([100 + 50 * 3 ** .5, 200, 0])


def test_doubtful_logs_are_warned_of():
    assert "6 values are negative" in drilled("composite", log_of(*[-1] * 6, 5, 5)).warnings
    assert "no row at the collar" in drilled("composite", "hole,from,to,v\nA,12,18,5\n",
                                             UNSAMPLED=1).warnings
    hits = drilled("intercepts", "hole,from,to,v,rock\nA,0,1,9,Vein\nA,1,2,2,vein\n", FIELD="v",
                   DOMAIN_FIELD="rock", DOMAIN_CODE="vein")
    assert "'vein' = 'Vein'" in hits.warnings
    assert "ends in ore" in hits.table("OUTPUT_PROBLEMS")["problem"]


@pytest.mark.parametrize("codes, is_warned", [("A", True), ("A;B;C", False)])
def test_a_code_as_rich_as_the_ore_is_not_left_out_unsaid(codes, is_warned):
    rocks = [("W", 1)] * 10 + [("A", 5)] * 20 + [("B", 6)] * 10 + [("C", 9)] * 2 + [("W", 1)]
    rows = "".join(f"A,{i},{i + 1},{grade},{rock}\n" for i, (rock, grade) in enumerate(rocks))
    warnings = drilled("intercepts", "hole,from,to,v,rock\n" + rows, FIELD="v", DOMAIN_FIELD="rock",
                       DOMAIN_CODE=codes).warnings
    assert ("as rich as the ore" in warnings) == is_warned
    assert ("logged as B, C is" in warnings and "holds 78% as much" in warnings) == is_warned


def test_every_fault_is_listed():
    outcome = drilled(
        "composite", "hole,from,to,v\nA,0,2,1\nA,1,3,4\nA,5,6,1\nA,8,7,1\nB,0,1,1\nC,0,1,1\n7,0,1,2\n",
        COLLAR + "B,0,0,0\nB,9,9,9\n007,5,5,5\nE,1,1,1\n",
        "hole,depth,azimuth,dip\nA,0,0,-90\nA,9,0,-120\n", LENGTH=9, MIN_COVERAGE=0)
    table = outcome.table("OUTPUT_PROBLEMS")
    assert set(zip(table["hole"], table["problem"], np.nan_to_num(table["from"]))) == {
        ("A", "overlap", 1), ("A", "gap", 3), ("A", "reversed interval", 8), ("A", "bad survey", 9),
        ("B", "repeated collar", 0), ("C", "missing collar", 0), ("7", "similar id", 0),
        ("007", "no survey", 0), ("E", "no assays", 0)}
    assert all(f"'{hole}'" in outcome.log and kind in outcome.warnings
               for hole, kind in zip(table["hole"], table["problem"]))
    assert list(outcome.table()["v"]) == [2, 7 / 4]


@pytest.mark.parametrize("settings, thickness, grade", [
    ({"CUTOFF": 1}, 2, 5), ({"CUTOFF": 1, "MAX_WASTE": 1}, 4, 3.3),
    ({"CUTOFF": 1, "MIN_THICKNESS": 3}, 3, 10.15 / 3),
    ({"CUTOFF": 1, "DIP": 60, "DIP_DIRECTION": 40}, 1, 5), ({}, 6, 13.4 / 6)])
def test_intercepts_by_hand(settings, thickness, grade):
    table = drilled("intercepts", log_of(.1, 4, 6, .2, 3, .1), FIELD="v", **settings).table()
    assert [table[name][0] for name in ("thickness", "grade", "accumulation")] == approx(
        [thickness, grade, thickness * grade])


def test_a_vertical_section_by_hand():
    line = layers.from_wkt("LineString", ["LINESTRING(10 10, 13 14)"])
    points = layers.points([(13, 14, -5), (14, 7, 20), (50, 10, 0)], v=[1, 2, 3])
    table = run("projecttosection", INPUT=points, SECTION_LINE=line, WIDTH=12).table()
    assert table["xyz"] == approx(np.array([(5, -5, 0), (0, 20, 5)]))


@pytest.mark.parametrize("settings", [{}, {"DIP": 35, "DIP_DIRECTION": 250}, {"DIP": 0}])
def test_there_and_back(settings):
    xyz = np.random.default_rng(1).normal(size=(20, 3)) * (90, 50, 9) + (5e5, 7e6, 300)
    there = run("projecttosection", INPUT=layers.points(xyz, "EPSG:32750"), **settings)
    assert not there.layer().crs().isValid()
    for plane in (None, there["PLANE"]):
        back = run("projecttosection", INPUT=there.layer(), INVERSE=True, PLANE=plane)
        assert back.table()["xyz"] == approx(xyz, abs=1e-8, rel=0)
    with pytest.raises(Refusal, match="no elevations"):
        run("projecttosection", INPUT=layers.points(xyz[:, :2]), **settings)


def test_blocks_go_back_with_their_elevations_and_are_not_counted_in_plan():
    world = run("projecttosection", INPUT=layers.polygons([layers.box(0, 10, 10, 20)], estimate=[1]),
                INVERSE=True, PLANE="0,0,100,30,180")
    corners = next(world.layer().getFeatures()).geometry().vertices()
    assert sorted(corner.z() for corner in corners) == approx([105, 105, 105, 110, 110])
    with pytest.raises(Refusal, match="tilted"):
        run("gradetonnage", INPUT_BLOCKS=world.layer())


def test_a_section_never_mixes_feet_and_metres():
    with pytest.raises(Refusal, match="another unit"):
        run("projecttosection", INPUT=layers.points([(7e5, 4e5, 100)], "EPSG:2222"), DIP=90,
            DIP_DIRECTION=180, TARGET_CRS="EPSG:26912")


@pytest.mark.parametrize("dip, share", [(None, "34%"), (90, "94%"), (70, None)])
def test_true_thickness_off_its_own_plane_is_warned_of(dip, share):
    hits = run("intercepts", **VEIN, FIELD="Au", CUTOFF=.5, DIP=70, DIP_DIRECTION=130)
    if dip:
        hits = run("projecttosection", INPUT=hits.layer(), DIP=dip, DIP_DIRECTION=130, SURFACE=1)
    warnings = run("idw", INPUT=hits.layer(), FIELD="grade", THICKNESS_FIELD="thickness").warnings
    assert f"only {share} of its tonnes" in warnings if share else "true thick" not in warnings


def test_the_sample_deposit_from_tables_to_a_kriged_section():
    hits = run("intercepts", FIELD="Au", DOMAIN_FIELD="rock", DOMAIN_CODE="vein", **VEIN)
    fitted = run("projecttosection", INPUT=hits.layer())
    assert [float(n) for n in fitted["PLANE"].split(",")[3:]] == approx([70, 130], abs=.05)
    section = run("projecttosection", INPUT=hits.layer(), PLANE="4000,8000,300,70,130")
    assert np.abs(section.table()["offset"]).max() < .2
    found = run("ordinarykriging", INPUT=section.layer(), FIELD="grade", THICKNESS_FIELD="thickness",
                BOUNDARY=data.BUNDLED / "vein_outline.csv", OUTPUT=TEMPORARY).raster()
    assert np.nanmean(found["thickness"]) == approx(section.table()["thickness"].mean(), rel=.05)
    assert np.nanmean(found["accumulation"]) == approx(section.table()["accumulation"].mean(), rel=.1)


@pytest.mark.parametrize("deposit", ["vein", "lens"])
def test_the_sample_deposit_is_what_its_script_makes(tmp_path, deposit):
    subprocess.run([ROOT / "scripts" / "make-sample-deposit", tmp_path, deposit], check=True)
    made = sorted(tmp_path.iterdir())
    assert len(made) == 4
    assert [file.read_text() for file in made] == [(data.BUNDLED / file.name).read_text()
                                                   for file in made]
