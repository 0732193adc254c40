"""A resource statement: several elements, density, groups, depletion, classes, blocks and report."""

import html
import re

import numpy as np
import pytest
from pytest import approx
from scipy import ndimage

from support import data, layers
from support.deposits import gaussian_field
from support.session import TEMPORARY, Refusal, run

KILOGRAMS, OUNCES, FIXED_CAP = 1, 2, 3
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
OUTPUTS = dict.fromkeys(["OUTPUT", "OUTPUT_VECTOR", "OUTPUT_TABLE", "OUTPUT_REPORT"], TEMPORARY)
SQUARE = {"FIELD": "Zn", "EXTENT": "0,200,0,200", "CELL_SIZE": 20, "CUTOFFS": "0", "THICKNESS": 2,
          "DENSITY": 2.5, "REALISATIONS": 40, **OUTPUTS}
TONNES = 200 * 200 * 2 * 2.5
RANDOM = np.random.default_rng(1)
SCORES = [gaussian_field(RANDOM, 90, nugget=.1, side=200)[PATTERN[:, 1], PATTERN[:, 0]] for _ in range(3)]
ZINC = 4 * np.exp(.5 * SCORES[0])


def resource(fields, xy=PATTERN, **settings):
    fields = {name: np.full(len(xy), values) if np.isscalar(values) else values
              for name, values in fields.items()}
    return run("estimateresource", INPUT=layers.points(xy, **fields), **{**SQUARE, **settings})


def table(fields, xy=PATTERN, **settings):
    return resource(fields, xy, **settings).table("OUTPUT_TABLE")


def text_of(outcome):
    return html.unescape(re.sub("<[^>]+>", " ", re.sub("<svg.*?</svg>", "", outcome.page(), flags=re.S)))


@pytest.mark.parametrize("name, settings, metal", [
    ("Pb", {}, 6000), ("Ag_ppm", {}, .6), ("Ag", {"FIELD_UNITS": "Ag=g/t"}, .6),
    ("Au_ppb", {"METAL_UNIT": KILOGRAMS}, .6), ("Pb_ppm", {"FIELD_UNITS": "pb = %"}, 6000),
    ("Ag_gpt", {"METAL_UNIT": OUNCES}, 600000 / 31.1034768)])
def test_each_element_has_its_own_unit(name, settings, metal):
    found = table({"Zn": 5, name: 3}, OTHER_FIELDS=name, **settings)
    assert (found[f"{name}_grade"][0], found[f"{name}_metal"][0]) == approx((3, metal))


@pytest.mark.parametrize("equivalent", ["Zn=1; Pb=0.8; Ag=0.02", "zn=1,pb=.8,ag=.02",
                                        "Zn=1; Pb=0,8; Ag_ppm=0,02"])
def test_cutoffs_apply_to_the_equivalent(equivalent):
    """5 + 0.8 x 2 + 0.02 x 50 is 7.6."""
    found = table({"Zn": 5, "Pb": 2, "Ag_ppm": 50}, OTHER_FIELDS=["Pb", "Ag_ppm"], EQUIVALENT=equivalent,
                  CUTOFFS="7.5,7.7")
    assert found["tonnes"] == approx([TONNES, 0])
    assert [found[name][0] for name in ("grade", "metal", "equivalent")] == approx([5, 10000, 7.6])


def test_a_by_product_follows_the_grade_above_a_cutoff():
    found = table({"Zn": ZINC, "Pb": ZINC / 2 * np.exp(.03 * SCORES[1])}, OTHER_FIELDS="Pb", CUTOFFS="0,5")
    assert found["Pb_grade"] == approx(found["grade"] / 2, rel=.03)


def test_a_by_product_far_from_its_samples_warns():
    lead = np.r_[np.exp(.2 * SCORES[1][:55]), 90, np.exp(.2 * SCORES[1][56:])]
    assert "mean grade of Pb differs" in resource({"Zn": ZINC, "Pb": lead}, OTHER_FIELDS="Pb").warnings


def test_an_element_assayed_only_in_rich_samples_is_not_overstated():
    lead = ZINC / 2 * np.exp(.1 * SCORES[1])
    some = np.where((ZINC > np.median(ZINC)) | (np.arange(100) % 6 == 0), lead, None)
    assert np.mean(some[np.not_equal(some, None)]) > 1.15 * lead.mean()
    assert table({"Zn": ZINC, "Pb": some}, OTHER_FIELDS="Pb")["Pb_grade"] == approx([lead.mean()], rel=.05)


def test_grades_are_weighted_by_the_samples_density():
    density = 1.5 + .4 * ZINC
    found = table({"Zn": ZINC, "d": density}, DENSITY=None, DENSITY_FIELD="d")
    assert np.average(ZINC, weights=density) > 1.04 * ZINC.mean()
    assert found["grade"] == approx([np.average(ZINC, weights=density)], rel=.02)
    assert (found["tonnes"][0], found["volume"][0]) == approx((80000 * density.mean(), 80000), rel=.01)


def test_thickness_alone_gives_volume_and_tonnes():
    found = table({"t": 3}, FIELD=None, THICKNESS=None, THICKNESS_FIELD="t", DENSITY=1.4, CUTOFFS=None)
    assert (list(found["volume"]), list(found["tonnes"])) == approx(([120000], [168000]))
    assert "grade" not in found and "metal" not in found


def test_depletion_is_exact_on_part_blocks():
    pit = layers.polygons(["POLYGON((5 5,95 5,5 75,5 5))", layers.box(180, 180, 260, 260)])
    assert table({"Zn": 5}, DEPLETION=pit)["tonnes"] == approx([TONNES - 5 * (90 * 70 / 2 + 400)])


def test_blocks_beyond_the_farthest_distance_are_not_counted():
    outcome = resource({"Zn": 5}, EXTENT="0,400,0,200", MAX_DISTANCE=25)
    assert outcome.table("OUTPUT_TABLE")["tonnes"] == approx([1.1 * TONNES])
    assert np.nanmax(outcome.raster()["distance"]) == 20


def test_tonnes_far_from_the_holes_warn():
    assert "50% of the tonnes lie outside the drilled" in resource({"Zn": 5}, EXTENT="0,400,0,200").warnings


@pytest.fixture(scope="module")
def seams():
    """Two seams in two domains, drilled more closely in the west."""
    xy = np.r_[PATTERN[PATTERN[:, 0] < 100], np.mgrid[125:200:50, 25:200:50].reshape(2, -1).T]
    random = np.random.default_rng(2)
    zones = layers.polygons([layers.box(0, 0, 200, 90), layers.box(0, 90, 200, 200)], zone=["a", "b"])
    fields = {"Zn": np.exp(.3 * random.normal(size=2 * len(xy))), "t": random.uniform(1, 3, 2 * len(xy)),
              "d": random.uniform(2.5, 3, 2 * len(xy)), "seam": ["upper"] * len(xy) + ["lower"] * len(xy)}
    return resource(fields, np.r_[xy, xy], GROUP_FIELD="seam", BOUNDARY=zones, DOMAIN_FIELD="zone",
                    THICKNESS=None, THICKNESS_FIELD="t", DENSITY=None, DENSITY_FIELD="d",
                    CLASS_SPACINGS="25,40,100", CUTOFFS="0,1")


@pytest.mark.parametrize("column", ["group", "domain", "class"])
@pytest.mark.parametrize("figure", ["tonnes", "metal"])
def test_parts_add_up_to_their_totals(seams, column, figure):
    found = seams.table("OUTPUT_TABLE")
    others = [name for name in ("group", "domain", "class", "cutoff") if name != column]
    keys, is_total = list(zip(*(found[name] for name in others))), np.equal(found[column], "total")
    for key in set(keys):
        own = np.array([one == key for one in keys])
        assert found[figure][own & ~is_total].sum() == approx(found[figure][own & is_total].sum())


def test_groups_go_to_the_layer_and_not_to_a_raster(seams):
    assert "OUTPUT" not in seams and set(seams.table("OUTPUT_VECTOR")["group"]) == {"upper", "lower"}


def test_the_blocks_add_up_to_the_table(seams):
    blocks, total = seams.table("OUTPUT_VECTOR"), seams.table("OUTPUT_TABLE")
    assert blocks["tonnes"] == approx(blocks["xinc"] * blocks["yinc"] * blocks["fraction"]
                                      * blocks["thickness"] * blocks["density"])
    assert (blocks["tonnes"].sum(), (blocks["tonnes"] * blocks["estimate"]).sum() / 100) == approx(
        (total["tonnes"][-2], total["metal"][-2]))


def test_grade_tonnage_on_the_blocks_gives_the_tables_classes(seams):
    counted = run("gradetonnage", INPUT_BLOCKS=seams.layer("OUTPUT_VECTOR"), CUTOFFS="0",
                  CLASS_FIELD="class").table()
    whole = seams.table("OUTPUT_TABLE")
    rows = np.equal(whole["group"], "total") & (whole["cutoff"] == 0)
    assert counted["class"] == list(np.array(whole["class"])[rows])
    for figure in ("tonnes", "metal"):
        assert counted[figure] == approx(whole[figure][rows])


def test_grade_tonnage_reads_classes_as_words_and_refuses_others():
    def count(*classes):
        blocks = layers.squares([(5, 5), (15, 5), (25, 5)], 10, estimate=[1, 2, 3], category=classes)
        return run("gradetonnage", INPUT_BLOCKS=blocks, CUTOFFS="0", CLASS_FIELD="category").table()

    found = count("Measured", "3", None)
    assert dict(zip(found["class"], found["tonnes"])) == {
        "measured": 100, "indicated": 0, "inferred": 100, "unclassified": 100, "total": 300}
    with pytest.raises(Refusal, match="the class 'proved'"):
        count("1", "2", "proved")


def test_inferred_keeps_its_own_row_and_the_totals_range_is_explained(seams):
    assert re.search("Measured and indicated.*Inferred.*simulated apart", text_of(seams), re.S)


def test_the_blocks_columns_survive_csv(tmp_path):
    resource({"Zn": 5}, CLASS_SPACINGS="35,70,140", OUTPUT_VECTOR=tmp_path / "blocks.csv")
    first = data.rows(tmp_path / "blocks.csv")[0]
    assert [float(first[name]) for name in ("xc", "yc", "xinc", "yinc", "tonnes", "density", "class")
            ] == [10, 190, 20, 20, 2000, 2.5, 1]


def test_classes_are_made_only_on_request():
    outcome = resource({"Zn": ZINC})
    assert "class" not in outcome.raster() and "class" not in outcome.table("OUTPUT_TABLE")
    assert "Drill spacing" in text_of(outcome)


def test_a_larger_production_is_known_better():
    classes = [resource({"Zn": ZINC}, PRODUCTION=tonnes, CELL_SIZE=10).raster()["class"]
               for tonnes in (100, 8000, 400000)]
    assert (classes[0] == 3).mean() > .9 and (classes[2] == 1).all()
    assert classes[0].mean() > classes[1].mean() > classes[2].mean()
    patches = [ndimage.label(classes[1] == one)[0] for one in (1, 2, 3)]
    assert min(np.bincount(one.ravel())[1:].min(initial=99) for one in patches) > 4


def test_default_cutoffs_are_round_and_give_different_rows():
    found = table({"Zn": 60 + SCORES[0] + 3 * np.random.default_rng(3).normal(size=100)}, CUTOFFS=None)
    assert len(found["cutoff"]) > 3 and (np.diff(found["tonnes"]) < -.03 * TONNES).all()
    assert found["cutoff"] * 20 == approx(np.round(found["cutoff"] * 20))


@pytest.mark.parametrize("fields, settings, message", [
    ({"Pb": 2}, {"OTHER_FIELDS": "Pb", "EQUIVALENT": "Zn=1; Cu=3"}, "'Cu'.*one of: Zn, Pb"),
    ({}, {"EQUIVALENT": "Zn=one"}, "Give a number"), ({}, {"FIELD_UNITS": "Zn=carats"}, "not one of %"),
    ({}, {"OTHER_FIELDS": "Zn"}, "named twice"), ({"Ag": 150}, {"OTHER_FIELDS": "Ag"}, "FIELD_UNITS"),
    ({"distance": 1}, {"OTHER_FIELDS": "distance"}, "Rename that field"),
    ({}, {"CLASS_SPACINGS": "100,50,25"}, "CLASS_SPACINGS"),
    ({}, {"CLASS_SPACINGS": "25,50,100", "PRODUCTION": 1e4}, "not both"),
    ({"d": [0] + [2.7] * 99}, {"DENSITY": None, "DENSITY_FIELD": "d"}, "density of 0.*blank"),
    ({"d": 2.7}, {"DENSITY_FIELD": "d"}, "not both"),
    ({"g": np.arange(100) // 5}, {"GROUP_FIELD": "g"}, "Group 0: There are 5 samples"),
    ({}, {"DEPLETION": layers.polygons([layers.box(-9, -9, 300, 300)])}, "DEPLETION covers all"),
    ({}, {"MAX_DISTANCE": 1, "CELL_SIZE": 40}, "MAX_DISTANCE"),
    ({}, {"FIELD": None}, "nothing to estimate")])
def test_statements_that_cannot_be_made(fields, settings, message):
    with pytest.raises(Refusal, match=message):
        resource({"Zn": ZINC, **fields}, **settings)


@pytest.fixture(scope="module")
def reported():
    names = [f"<b>H{number}" for number in range(100)]
    return resource({"Zn": np.r_[ZINC[:44], 30, ZINC[45:]], "hole": names})


@pytest.mark.parametrize("words", [
    "competent person", "no reporting code", r"Date +\d{4}-\d\d-\d\d", "SHA-256", "CRS",
    "Coefficient of variation", "log-probability plot", "effect of capping", "<b>H44", "farthest block",
    "nearest-sample estimate", "Site visits +For the competent person", "qgis_process run"])
def test_the_report_answers_an_auditor(reported, words):
    assert re.search(words, text_of(reported))


def test_declustering_leaves_the_mean_of_a_regular_grid_alone(reported):
    declustered = re.search(r"the declustered samples\s+([\d.]+),", text_of(reported))[1]
    assert float(declustered) == approx(np.r_[ZINC[:44], 30, ZINC[45:]].mean(), rel=.005)


def test_the_metal_has_one_rounded_value_throughout(reported):
    text, row = text_of(reported), reported.table("OUTPUT_TABLE")
    said = re.search(r"holding ([\d,]+) t", text)[1]
    for place in ("Uncapped, as reported", "The table, from the realisations"):
        assert said in re.search(place + ".*", text)[0].split()
    assert 0 < abs(float(said.replace(",", "")) - row["metal"][0]) < (row["metal_p90"] - row["metal_p10"]) / 5


def test_the_checksum_follows_the_assays_and_not_their_order():
    def checksum(xy, grades):
        return re.search("[0-9a-f]{64}", text_of(resource({"Zn": grades}, xy, REALISATIONS=1)))[0]

    assert checksum(PATTERN, ZINC) == checksum(PATTERN[::-1], ZINC[::-1]) != checksum(PATTERN, ZINC + .01)


def test_the_report_gives_the_resource_that_capping_would():
    grades = {"Zn": np.r_[ZINC[:44], 30, ZINC[45:]]}
    capped = resource(grades, CAPPING=FIXED_CAP, CAP=6)
    uncapped = re.search(r"Uncapped +\S+ +\S+ +([\d,]+)", text_of(capped))[1]
    assert float(uncapped.replace(",", "")) == approx(table(grades)["metal"][0], rel=.03)
    assert capped.table("OUTPUT_TABLE")["metal"][0] < .95 * table(grades)["metal"][0]
