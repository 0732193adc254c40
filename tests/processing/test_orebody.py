"""Lithology, intercepts, barren holes and composites' short ends, with all the metal counted."""

import numpy as np
import pytest
from pytest import approx

from support import data
from support.drilling import FLAT, drilled, log_of, problems, table_of
from support.session import TEMPORARY, Refusal, run

TOP_DOWN, BENCH = 1, 2
DROP, MERGE, KEEP = range(3)
SUM = LEAVE_OUT = BELOW_DETECTION = 1
ASSAYS = "hole,from,to,Zn,Pb\nA,0,4,0.1,0\nA,4,8,6,2\nA,8,12,8,4\nA,12,16,0.1,0\n"
LITHOLOGY = "hole,from,to,code\nA,0,4,MUD\nA,4,7,BF\nA,7,12,GF\nA,12,16,MUD\n"
LENSES = "hole,from,to,v\nA,0,10,0.1\nA,10,20,1\nA,20,21,0.29\nA,21,30,1\nA,30,40,0.1\n"
LENS = {key.upper(): data.BUNDLED / f"lens_{key}.csv"
        for key in ("collars", "surveys", "assays", "lithology")}


def first_row(outcome, *names):
    return [outcome.table()[name][0] for name in names]


@pytest.mark.parametrize("codes", ["BF;GF", "bf, gf", " Gf ; BF;"])
def test_ore_is_chosen_by_codes_in_a_table_of_their_own(codes):
    hits = drilled("intercepts", ASSAYS, lithology=LITHOLOGY, FIELD="Zn", OTHER_FIELDS="Pb",
                   DOMAIN_CODE=codes, **FLAT)
    assert first_row(hits, "from", "to", "grade", "Pb") == approx([4, 12, 7, 3])


def test_a_contact_splits_a_sample():
    table = drilled("composite", ASSAYS, lithology=LITHOLOGY + "A,16,30,SST\n", LENGTH=9,
                    RESIDUALS=KEEP).table()
    assert table["domain"] == ["MUD", "BF", "GF", "MUD"]
    assert table["Zn"] == approx([.1, 6, (6 + 4 * 8) / 5, .1])


@pytest.mark.parametrize("settings", [{"DOMAIN_CODE": "ORE"}, {"DOMAIN_CODE": "BF", "CUTOFF": 50}, {}])
def test_without_ore_the_codes_are_listed(settings):
    with pytest.raises(Refusal, match="BF, GF, MUD"):
        drilled("intercepts", ASSAYS, lithology=LITHOLOGY, FIELD="Zn", **settings)


def test_every_grade_is_weighted_by_the_intercepts_density():
    hits = drilled("intercepts", "hole,from,to,Zn,Pb,sg\nA,0,1,0,9,9\nA,1,2,2,1,3\nA,2,4,8,4,4.5\n",
                   FIELD="Zn", OTHER_FIELDS="Pb", DENSITY_FIELD="sg", CUTOFF=1, **FLAT)
    assert first_row(hits, "grade", "Pb", "density") == approx([78 / 12, 39 / 12, 4])


def test_a_missing_assay_of_another_element_is_never_read_as_0():
    hits = drilled("intercepts", "hole,from,to,Zn,Pb,Ag\nA,0,1,5,2,\nA,1,2,5,,\nA,2,3,0,0,7\n",
                   FIELD="Zn", OTHER_FIELDS="Pb;Ag", CUTOFF=1, **FLAT)
    assert first_row(hits, "Pb", "Ag") == approx([2, np.nan], nan_ok=True)
    assert problems(hits) == {("A", "partly assayed")}


def test_the_metal_in_a_second_lens_is_warned_of():
    hits = drilled("intercepts", LENSES, FIELD="v", CUTOFF=.3, **FLAT)
    assert first_row(hits, "thickness", "grade") == approx([10, 1])
    assert "47% of the ore's metal is dropped" in hits.warnings


@pytest.mark.parametrize("assays, settings, wanted", [
    (LENSES, {"CUTOFF": .3}, [19, 1]), (LENSES, {"CUTOFF": .3, "MIN_THICKNESS": 21}, [21, 19.2 / 21]),
    (log_of(3, 0, 0, 0, 0, 2), {"CUTOFF": 1, "MAX_WASTE": 4}, [2, 2.5])],
    ids=["plain", "diluted", "too poor to join"])
def test_lenses_are_summed_without_the_waste_between(assays, settings, wanted):
    hits = drilled("intercepts", assays, FIELD="v", LENSES=SUM, **FLAT, **settings)
    assert first_row(hits, "thickness", "grade") == approx(wanted)
    assert "metal is dropped" not in hits.log


def seam(odd_hole, surface=lambda x, y: 30 + x / 4, **settings):
    """A bed 4 thick under vertical holes 20 apart. The hole at (40, 20) has the given rows."""
    places = {f"H{x}_{y}": (x, y) for x in range(0, 81, 20) for y in range(0, 61, 20)}
    rows = [("H40_20", *row) for row in odd_hole]
    for hole, at in places.items():
        top = surface(*at) - 2
        if hole != "H40_20":
            rows += [(hole, 0, top, .1), (hole, top, top + 4, 5), (hole, top + 4, 90, .1)]
    return drilled("intercepts", table_of("hole,from,to,v", rows),
                   table_of("hole,x,y,z,depth", [(h, *at, 100, 90 if h != "H40_20" else odd_hole[-1][1])
                                                 for h, at in places.items()]),
                   FIELD="v", CUTOFF=1, **settings)


@pytest.mark.parametrize("settings", [{}, FLAT, {"DIP": 14, "DIP_DIRECTION": 90}])
def test_a_barren_hole_lies_where_it_crosses_the_orebody(settings):
    table = seam([(0, 90, .1)], **settings).table()
    row = table["hole"].index("H40_20")
    assert table["xyz"][row] == approx([40, 20, 60])
    assert [table[name][row] for name in ("thickness", "accumulation", "grade")] == approx(
        [0, 0, np.nan], nan_ok=True)


def test_a_barren_hole_follows_a_fold():
    table = seam([(0, 90, .1)], lambda x, y: 30 + ((x - 40) / 10) ** 2).table()
    # The plane of all the holes lies at 38.
    assert table["from"][table["hole"].index("H40_20")] == approx(30, abs=.05)


@pytest.mark.parametrize("rows, settings, problem", [
    ([(0, 35, .1)], {}, "stops short"), ([(0, 10, .1), (10, 90, "")], {}, "not sampled"),
    ([(0, 90, .1)], {"BARREN": LEAVE_OUT}, "no intercept")])
def test_a_hole_that_is_not_barren_is_listed(rows, settings, problem):
    hits = seam(rows, **settings)
    assert "H40_20" not in hits.table()["hole"] and problems(hits) == {("H40_20", problem)}


def test_unsampled_holes_are_barren_on_request():
    assert "H40_20" in seam([(0, 90, "")], UNSAMPLED_IS_BARREN=True).table()["hole"]


def test_the_log_decides_which_unassayed_holes_are_barren():
    hits = drilled("intercepts", ASSAYS, "hole,x,y,z\nA,0,0,50\nB,9,0,50\nC,0,9,50\n",
                   lithology=LITHOLOGY + "B,0,16,MUD\nC,0,16,BF\n", FIELD="Zn", DOMAIN_CODE="BF;GF", **FLAT)
    assert dict(zip(hits.table()["hole"], hits.table()["thickness"])) == approx({"A": 8, "B": 0})
    assert ("C", "no intercept") in problems(hits)


def test_the_sample_lens_has_barren_holes_on_its_plane_and_two_that_stop_short():
    hits = run("intercepts", **LENS, FIELD="Zn", DOMAIN_CODE="banded;massive")
    section = run("projecttosection", INPUT=hits.layer(), PLANE="4000,8000,300,70,130").table()
    logged = {row["hole"] for row in data.rows(LENS["LITHOLOGY"]) if row["rock"] == "SILT"}
    with_ore = {row["hole"] for row in data.rows(LENS["LITHOLOGY"]) if row["rock"] == "BANDED"}
    assert set(np.array(section["hole"])[section["thickness"] == 0]) == logged - with_ore != set()
    assert np.abs(section["offset"]).max() < .3
    assert [kind for _, kind in problems(hits)].count("stops short") == 2


@pytest.mark.parametrize("residuals, lengths", [(DROP, []), (MERGE, [10, 10]), (KEEP, [10, 10])])
def test_ore_that_a_bench_floor_cuts_in_two(residuals, lengths):
    table = drilled("composite", "hole,from,to,Fe,rock\nA,0,15,10,waste\nA,15,35,65,ore\nA,35,50,10,waste\n",
                    "hole,x,y,z\nA,0,0,100\n", METHOD=BENCH, LENGTH=25, DOMAIN_FIELD="rock",
                    RESIDUALS=residuals).table()
    ore = table["Fe"] == 65
    assert list(table["Fe_length"][ore]) == approx(lengths)
    assert list(table["bench"][ore]) == [75, 50][:len(lengths)]


@pytest.mark.parametrize("residuals, grades", [(DROP, [2, 5]), (MERGE, [2, 6.5]), (KEEP, [2, 5, 11])])
def test_a_short_end(residuals, grades):
    assert drilled("composite", log_of(1, 2, 3, 4, 5, 6, 11), METHOD=TOP_DOWN, LENGTH=3,
                   RESIDUALS=residuals).table()["v"] == approx(grades)


def test_traces_run_from_the_collar_to_the_end_along_the_curve():
    arc = 50 * np.pi
    outcome = drilled("composite", "hole,from,to,v\nA,100,110,3\n", f"hole,x,y,z,eoh\nA,0,0,0,{arc!r}\n",
                      f"hole,depth,azimuth,dip\nA,0,90,90\nA,{arc!r},90,0\n", OUTPUT=TEMPORARY,
                      OUTPUT_TRACES=TEMPORARY)
    assert outcome.table("OUTPUT_TRACES")["v"] == approx([np.nan, 3, np.nan], nan_ok=True)
    points = np.array([(at.x(), at.z()) for line in outcome.layer("OUTPUT_TRACES").getFeatures()
                       for at in line.geometry().vertices()])
    assert np.hypot(points[:, 0] - 100, points[:, 1]) == approx(100)
    assert points[[0, -1]] == approx(np.array([(0, 0), (100, -100)]))
    assert np.hypot(*np.diff(points, axis=0).T).sum() == approx(arc, rel=1e-4)


def messy_database():
    """Random rows with gaps, overlaps, repeats, blanks, a reversed row and a hole with no collar."""
    random = np.random.default_rng(3)
    rows = [(f"H{random.integers(9)}", top, top + random.choice([-1, 1, 1, 2, 5]),
             round(random.lognormal(), 2) if random.random() < .9 else "", random.choice([2.5, 3, 4]))
            for top in random.integers(1, 60, 400)]
    return {"assays": table_of("hole,from,to,v,sg", rows), "DENSITY_FIELD": "sg",
            "collars": table_of("hole,x,y,z", [(f"H{i}", 10 * i, i % 3, 0) for i in range(8)]),
            "lithology": table_of("hole,from,to,rock", [(f"H{i}", 7.3 * j, 7.3 * j + 7.3, "ab"[j % 2])
                                                        for i in range(8) for j in range(8)])}, sum(
        abs(to - top) * (grade or 0) * density for _, top, to, grade, density in rows)


@pytest.mark.parametrize("name, settings, columns", [
    ("composite", {"LENGTH": 3}, ("v", "v_length")),
    ("composite", {"LENGTH": 4, "METHOD": BENCH, "RESIDUALS": MERGE, "UNSAMPLED": 1}, ("v", "v_length")),
    ("intercepts", {"FIELD": "v", "CUTOFF": 1, "MAX_WASTE": 2, "MIN_THICKNESS": 9}, ("grade", "length")),
    ("intercepts", {"FIELD": "v", "DOMAIN_CODE": "a", "LENSES": SUM}, ("grade", "length"))])
def test_metal_in_is_metal_out_and_metal_dropped(name, settings, columns):
    tables, metal = messy_database()
    outcome = drilled(name, **tables, **settings)
    table = outcome.table()
    kept = np.nansum(table[columns[0]] * table[columns[1]] * table["density"])
    assert [outcome["METAL_IN"], outcome["METAL_OUT"]] == approx([metal, kept], rel=1e-9)
    assert kept + outcome["METAL_DROPPED"] == approx(metal, rel=1e-9)


def test_copper_creek_goes_to_benches_with_rock_codes():
    files = {key: data.outside("copper_creek", f"{name}.csv") for key, name in (
        ("COLLARS", "collar"), ("SURVEYS", "survey"), ("ASSAYS", "assay"), ("LITHOLOGY", "lithology"))}
    outcome = run("composite", **files, DOMAIN_FIELD="rock code", METHOD=BENCH, LENGTH=15,
                  NEGATIVES=BELOW_DETECTION)
    table = outcome.table()
    assert min(np.nanmin(table[name]) for name in ("Cu_pct", "Mo_pct", "Ag_ppm", "Au_ppm")) >= 0
    assert {"bx", "pqd"} < set(table["domain"])
    assert np.nansum(table["Cu_pct"] * table["Cu_pct_length"]) + outcome["METAL_DROPPED"] == approx(
        outcome["METAL_IN"], rel=1e-6)
