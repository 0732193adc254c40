"""A saved deposit model, and the statements that are counted from it."""

import re
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import (QgsExpression, QgsExpressionContextUtils, QgsProject, QgsProviderRegistry,
                       QgsVectorLayer)

from support import layers
from support.deposits import gaussian_field
from support.session import TEMPORARY, Refusal, run

PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
RANDOM = np.random.default_rng(2)
SCORES = [gaussian_field(RANDOM, 90, nugget=.1, side=200)[PATTERN[:, 1], PATTERN[:, 0]] for _ in range(3)]
ASSAYS = {"Zn_pct": 4 * np.exp(.5 * SCORES[0]), "SiO2": 4 * np.exp(.4 * SCORES[1]),
          "t": 2 * np.exp(.4 * SCORES[2]), "depth": 50 + PATTERN[:, 0]}
SQUARE = {"EXTENT": "0,200,0,200", "CELL_SIZE": 20, "DENSITY": 2.5, "REALISATIONS": 24}
VARIED = {**SQUARE, "FIELD": "Zn_pct", "OTHER_FIELDS": "SiO2;depth", "THICKNESS_FIELD": "t",
          "CUTOFFS": "0,3,5"}
TONNES = 200 * 200 * 2 * 2.5


def estimate(path, fields=ASSAYS, xy=PATTERN, **settings):
    fields = {name: np.full(len(xy), values) if np.isscalar(values) else values
              for name, values in fields.items()}
    return run("estimateresource", INPUT=layers.points(xy, **fields), OUTPUT_DEPOSIT=path,
               OUTPUT_TABLE=TEMPORARY, **settings)


def statement(deposit, **settings):
    return run("statement", DEPOSIT=deposit, OUTPUT_TABLE=TEMPORARY, **settings)


def table(deposit, **settings):
    return statement(deposit, **settings).table("OUTPUT_TABLE")


def boxes(*edges, **fields):
    return layers.polygons([layers.box(*one) for one in edges], **fields)


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    return estimate(tmp_path_factory.mktemp("varied") / "deposit.gpkg", **VARIED)["OUTPUT_DEPOSIT"]


@pytest.fixture(scope="module")
def even(tmp_path_factory):
    """200,000 t that are 2 thick, at 5% Zn and 40 g/t Ag, at a depth of 120."""
    return estimate(tmp_path_factory.mktemp("even") / "deposit.gpkg", {"Zn": 5, "Ag_gpt": 40, "depth_m": 120},
                    FIELD="Zn", OTHER_FIELDS="Ag_gpt;depth_m", THICKNESS=2, CUTOFFS="0",
                    **SQUARE)["OUTPUT_DEPOSIT"]


@pytest.fixture(scope="module")
def seams(tmp_path_factory):
    """Two stacked seams of 200,000 t each."""
    return estimate(tmp_path_factory.mktemp("seams") / "deposit.gpkg",
                    {"Zn": 5, "seam": ["Upper"] * 100 + ["Lower"] * 100}, np.r_[PATTERN, PATTERN], FIELD="Zn",
                    GROUP_FIELD="seam", THICKNESS=2, CUTOFFS="0", **SQUARE)["OUTPUT_DEPOSIT"]


@pytest.mark.parametrize("settings", [
    {"CUTOFFS": None},
    {"EQUIVALENT": "Zn=1; SiO2=-0.2", "PRODUCTION": 100000, "DEPLETION": boxes((0, 0, 55, 75))},
    {"CLASS_SPACINGS": "15,25,50", "DOMAIN_FIELD": "zone",
     "BOUNDARY": boxes((0, 0, 95, 200), (95, 0, 200, 200), zone=["a", "b"])},
    {"FIELD": None, "CUTOFFS": "0,2", "GROUP_FIELD": "half"}])
def test_a_statement_with_nothing_else_is_the_runs_own_table(tmp_path, settings):
    made = estimate(tmp_path / "d.gpkg", {**ASSAYS, "half": PATTERN[:, 1] // 100}, **{**VARIED, **settings})
    shutil.move(tmp_path / "d.gpkg", tmp_path / "moved.gpkg")
    np.testing.assert_equal(table(tmp_path / "moved.gpkg"), made.table("OUTPUT_TABLE"))


def test_the_file_is_one_styled_layer_of_blocks_and_holds_no_path(tmp_path):
    samples = layers.save(layers.points(PATTERN, crs="EPSG:32633", **ASSAYS), tmp_path / "samples.gpkg")
    made = run("estimateresource", INPUT=samples, **VARIED, OUTPUT_DEPOSIT=tmp_path / "d.gpkg",
               OUTPUT_VECTOR=TEMPORARY)
    layer = QgsVectorLayer(str(tmp_path / "d.gpkg"))
    assert layer.renderer().classAttribute() == "estimate" and layer.crs().authid() == "EPSG:32633"
    assert [one.name() for one in QgsProviderRegistry.instance().querySublayers(layer.source())] == ["d"]
    assert layers.columns(layer)["estimate"] == approx(made.table("OUTPUT_VECTOR")["estimate"])
    assert tmp_path.name.encode() not in (tmp_path / "d.gpkg").read_bytes()


def test_a_temporary_model_can_be_counted():
    made = estimate(TEMPORARY, {"Zn": 5}, FIELD="Zn", THICKNESS=2, CUTOFFS="0", **SQUARE)
    assert table(made.layer("OUTPUT_DEPOSIT"))["tonnes"] == approx([TONNES])


@pytest.mark.parametrize("name", ["d.shp", "d.gpkg|layername=blocks"])
def test_a_model_is_a_geopackage_of_its_own(tmp_path, name):
    with pytest.raises(Refusal, match="a GeoPackage of its own"):
        estimate(f"{tmp_path}/{name}", **VARIED)


def change(path, sql):
    dataset = ogr.Open(str(path), 1)
    dataset.ExecuteSQL(sql)


@pytest.mark.parametrize("sql, reason", [
    ("UPDATE deposit SET estimate = estimate + 1 WHERE fid = 7", "were edited"),
    ("DELETE FROM deposit WHERE fid = 7", "were edited"),
    ("UPDATE deposit SET geom = (SELECT geom FROM deposit WHERE fid = 1) WHERE fid = 7", "were edited"),
    ("DELETE FROM gpkgext_orestat_deposit WHERE name = 'realisations'", "is damaged"),
    ("UPDATE gpkgext_orestat_deposit SET data = zeroblob(length(data)) WHERE name = 'realisations'",
     "is damaged"),
    ("UPDATE gpkgext_orestat_deposit SET data = substr(data, 9) WHERE name = 'numbers'", "is damaged"),
    ("UPDATE gpkgext_orestat_deposit SET data = CAST('2' AS BLOB) WHERE name = 'format'",
     "format 2, from a later"),
    ("DROP TABLE gpkgext_orestat_deposit", "is not a deposit model")])
def test_a_changed_file_is_refused_with_the_reason(varied, tmp_path, sql, reason):
    change(shutil.copy(varied, tmp_path), sql)
    with pytest.raises(Refusal, match=reason):
        table(tmp_path / "deposit.gpkg")


def test_half_a_file_is_refused(varied, tmp_path):
    with open(varied, "rb") as whole:
        content = whole.read()
    (tmp_path / "half.gpkg").write_bytes(content[:len(content) // 2])
    with pytest.raises(Refusal, match="is damaged"):
        table(tmp_path / "half.gpkg")


def test_a_users_own_column_and_table_are_no_edit(varied, tmp_path):
    change(shutil.copy(varied, tmp_path), "ALTER TABLE deposit ADD COLUMN note TEXT")
    with closing(sqlite3.connect(tmp_path / "deposit.gpkg")) as database:
        database.execute("CREATE TABLE mine (x)")
    np.testing.assert_equal(table(tmp_path / "deposit.gpkg"), table(varied))


def test_a_filtered_layer_is_refused(varied):
    layer = QgsVectorLayer(varied)
    layer.setSubsetString("estimate > 4")
    with pytest.raises(Refusal, match="read whole"):
        table(layer)


def test_a_value_is_counted_and_cut_at_0(even):
    """18 x 5 + 0.5 x 40 - 95 is 15."""
    found = table(even, VALUE='18 * "Zn" + 0.5 * "Ag" - 95')
    assert [found[name][0] for name in ("cutoff", "tonnes", "value_per_t", "value")] == approx(
        [0, TONNES, 15, 15 * TONNES])
    assert table(even, VALUE='18 * zn + 0.5 * "Ag_gpt" - 95',
                 CUTOFFS="14,16")["tonnes"] == approx([TONNES, 0])


def test_a_mining_width_dilutes_the_grades_but_not_the_depth(even):
    outcome = statement(even, MIN_THICKNESS=5, CUTOFFS="1.9,2.1", BASE_CUTOFF=1.9)
    found = outcome.table("OUTPUT_TABLE")
    assert found["tonnes"] == approx([2.5 * TONNES, 0])
    assert [found[name][0] for name in ("grade", "metal", "Ag_gpt_grade", "depth_m_grade")] == approx(
        [2, .05 * TONNES, 16, 120])
    assert "The mining width: adds 300,000 t" in outcome.log


def test_each_constraint_says_what_it_removed(even):
    outcome = statement(even, BOUNDARY=boxes((0, 0, 150, 200)), DEPLETION=boxes((-50, 0, 50, 200)),
                        CONDITION='"yc" < 60', OUTPUT_REPORT=TEMPORARY)
    for told in ("The whole model: 200,000 t", "The boundary: removes 50,000 t",
                 "Mined-out ground: removes 50,000 t",
                 "The condition: removes 70,000 t, which leaves 30,000 t"):
        assert told in outcome.log
    assert "&quot;yc&quot; &lt; 60" in outcome.page() and "The selection is free" in outcome.page()


def test_a_condition_is_applied_in_each_realisation(varied):
    """Below and above a ceiling add up to the whole, and each has a wider range than its share of it."""
    whole, below, above = (table(varied, CONDITION=text) for text in (None, '"SiO2" < 4', 'NOT "SiO2" < 4'))
    assert below["metal"] + above["metal"] == approx(whole["metal"])
    assert (below["SiO2_grade_p90"] < 4).all() and (above["SiO2_grade_p10"] > 4).all()
    assert np.ptp([below[f"tonnes_p{p}"][0] for p in (10, 90)]) / below["tonnes"][0] > 2 * np.ptp(
        [whole[f"tonnes_p{p}"][0] for p in (10, 90)]) / whole["tonnes"][0]


def test_a_depth_limits_a_seam_that_has_no_grade(tmp_path):
    estimate(tmp_path / "d.gpkg", {"t": 2, "depth": 150 + PATTERN[:, 0]}, THICKNESS_FIELD="t",
             OTHER_FIELDS="depth", CUTOFFS="0", **SQUARE)
    assert table(tmp_path / "d.gpkg", CONDITION='"depth" < 230')["tonnes"] == approx([.4 * TONNES], rel=.03)


def test_shapes_count_everything_inside_them_once(even):
    shapes = boxes((0, 0, 55, 100), (45, 0, 100, 100), (100, 0, 200, 10), (0, 150, 200, 200),
                   name=["b", "a", "b", "rest"], destination=["ore", "ore", "ore", "waste"])
    outcome = statement(even, SHAPES=shapes, CUTOFFS="6", OUTPUT_REPORT=TEMPORARY, OUTPUT_VECTOR=TEMPORARY)
    found = outcome.table("OUTPUT_TABLE")
    assert found["shape"] == ["b", "a", "total"]
    assert found["tonnes"] == approx(5 * np.array([6500, 4500, 11000]))
    assert found["chance_of_paying"] == approx([0, 0, 0])
    assert outcome.table("OUTPUT_VECTOR")["tonnes"].sum() == approx(55000)
    assert "overlap by an area of 1,000" in outcome.log and "constrained by shapes" in outcome.page()
    assert table(even, SHAPES=shapes, CUTOFFS="4")["chance_of_paying"] == approx([1, 1, 1])


def test_shapes_beyond_the_model_are_named(even):
    assert "50% of the shapes' area lies outside" in statement(even, SHAPES=boxes((100, 0, 300, 50))).warnings
    with pytest.raises(Refusal, match="No block lies inside SHAPES"):
        table(even, SHAPES=boxes((300, 0, 400, 50)))


def test_classes_drawn_by_hand_override_the_rule(even):
    drawn = boxes((0, 0, 55, 200), (55, 0, 70, 200), **{"class": ["Inferred", "2"]})
    found = table(even, CLASS_SPACINGS="30,60,90", CLASS_POLYGONS=drawn)
    assert dict(zip(found["class"], found["tonnes"])) == approx(
        {"measured": 130000, "indicated": 15000, "inferred": 55000, "total": TONNES})
    for text in ("\"class\" IN ('measured', 2)", '"class" <= 2', "class <> 'inferred'"):
        found = table(even, CLASS_SPACINGS="30,60,90", CLASS_POLYGONS=drawn, CONDITION=text)
        assert found["tonnes"][-1] == approx(145000)
    assert table(even, CLASS_POLYGONS=drawn, CONDITION='"class" <= 2')["tonnes"][-1] == approx(15000)


@pytest.mark.parametrize("order", [1, -1])
def test_a_class_drawn_inside_another_keeps_its_ground(even, order):
    edges, names = [(0, 0, 200, 100), (50, 20, 100, 60)], ["indicated", "measured"]
    found = table(even, CLASS_POLYGONS=boxes(*edges[::order], **{"class": names[::order]}))
    assert found["tonnes"][:2] == approx([10000, 90000])


def test_shapes_say_how_much_of_them_fails_the_condition(even):
    outcome = statement(even, SHAPES=boxes((0, 0, 100, 100)), CONDITION='"xc" < 40')
    assert outcome.table("OUTPUT_TABLE")["tonnes"][-1] == approx(50000)
    assert "30,000 t pass the cutoff but fail it" in outcome.log


def test_a_decimal_comma_in_a_cutoff_is_warned_of(even):
    assert "write 46.5" in statement(even, CUTOFFS="46,5").warnings
    assert not statement(even, CUTOFFS="4,5").warnings


def test_the_first_page_can_be_quoted_alone(even):
    drawn = boxes((0, 0, 50, 200), (50, 0, 70, 200), (70, 0, 100, 200), **{"class": ["1", "2", "3"]})
    page = statement(even, CLASS_POLYGONS=drawn, CONDITION='"yc" < 100', TITLE="<i>Lens</i>", AUTHOR="A & B",
                     DATE="1 May 2026", OUTPUT_REPORT=TEMPORARY).page()
    first = page[:page.index("<nav>")]
    assert "<h1>&lt;i&gt;Lens&lt;/i&gt;</h1>" in first and "By A &amp; B, as at 1 May 2026" in first
    assert re.findall('(?:<td>|</span>)([^<]+)</td><td class="n">([^<]+)', first) == [
        ("Measured", "25,000"), ("Indicated", "10,000"), ("Measured and indicated", "35,000"),
        ("Inferred", "15,000")]
    assert "meets the condition" in first and "A further 50,000 t are unclassified" in first
    assert "<figcaption>Figure 1. " in page and '<a href="#s1">Resource</a>' in page


@pytest.mark.parametrize("column", ["group", "seam"])
def test_a_polygon_can_name_its_group(seams, column):
    outcome = statement(seams,
                        DEPLETION=boxes((0, 0, 100, 200), (0, 0, 20, 200), **{column: ["upper", None]}))
    found = outcome.table("OUTPUT_TABLE")
    assert dict(zip(found["group"], found["tonnes"])) == approx({"Upper": 1e5, "Lower": 1.8e5,
                                                                 "total": 2.8e5})
    assert not outcome.warnings


def test_grade_tonnage_lets_a_polygon_name_its_group_too(seams):
    found = run("gradetonnage", INPUT_BLOCKS=seams, THICKNESS=2, CUTOFFS="0", OUTPUT=TEMPORARY,
                DEPLETION=boxes((0, 0, 100, 200), group=["Upper"])).table()
    assert found["tonnes"] == approx([3e5])


def test_depletion_of_every_seam_at_once_is_said(seams):
    assert "all of 2 groups" in statement(seams, DEPLETION=boxes((0, 0, 100, 200))).warnings
    with pytest.raises(Refusal, match="names the group 'Uper'.*Lower, Upper"):
        table(seams, DEPLETION=boxes((0, 0, 100, 200), group=["Uper"]))


def test_the_estimates_depletion_is_kept_unless_it_is_turned_off(tmp_path):
    estimate(tmp_path / "d.gpkg", {"Zn": 5}, FIELD="Zn", THICKNESS=2, CUTOFFS="0",
             DEPLETION=boxes((0, 0, 50, 200)), **SQUARE)
    more = boxes((190, 0, 200, 200))
    assert table(tmp_path / "d.gpkg", DEPLETION=more)["tonnes"] == approx([.7 * TONNES])
    assert table(tmp_path / "d.gpkg", DEPLETION=more,
                 KEEP_DEPLETION=False)["tonnes"] == approx([.95 * TONNES])


def test_a_condition_that_keeps_nothing_says_so(even):
    outcome = statement(even, CONDITION='"depth_m" < 100')
    assert outcome.table("OUTPUT_TABLE")["tonnes"] == approx([0]) and "keeps nothing" in outcome.warnings


def test_a_value_that_is_null_is_named(even):
    assert "NULL in 100,000 t" in statement(even, VALUE='CASE WHEN "xc" < 100 THEN 1 END').warnings


@pytest.mark.parametrize("settings, told", [
    ({"CONDITION": '"Cu" > 1'},
     "uses 'Cu'.*It has: Zn, Ag, Ag_gpt, depth_m, thickness, true_thickness, density"),
    ({"CONDITION": "'Zn' > 1"}, "double quotes"),
    ({"CONDITION": '3 < "Zn" < 4'}, "chains two comparisons"),
    ({"CONDITION": '"Zn" - 4'}, "not true or false"),
    ({"CONDITION": "class = 'measurd'", "CLASS_SPACINGS": "1,2,3"}, "'measurd', which no block has"),
    ({"CONDITION": '"Zn" >'}, "no expression that QGIS can read"),
    ({"CONDITION": "Zn LIKE '5%'"}, "uses 'LIKE'"),
    ({"VALUE": '"Zn" > 4'}, "Give it as CONDITION"),
    ({"VALUE": '"value" + 1'}, "uses 'value'"),
    ({"VALUE": 'asin("Zn")'}, "uses 'asin'"),
    ({"VALUE": 'rand(1, 9) * "Zn"'}, "uses 'rand'"),
    ({"VALUE": '$area * "Zn"'}, r"uses '\$area'"),
    ({"VALUE": '@no_such_price * "Zn"'}, "has no value")])
def test_a_wrong_expression_is_refused_with_the_cure(even, settings, told):
    with pytest.raises(Refusal, match=told):
        table(even, **settings)


def test_an_expression_can_use_a_projects_variable(even):
    QgsExpressionContextUtils.setProjectVariable(QgsProject.instance(), "zinc_price", "18")
    try:
        assert table(even, VALUE='@zinc_price * "Zn"')["value_per_t"] == approx([90])
    finally:
        QgsExpressionContextUtils.removeProjectVariable(QgsProject.instance(), "zinc_price")


def random_number(random, depth):
    if depth == 0:
        return random.choice(['"xc"', '"yc"', '"Zn"', "2", "0", "30", "-1.5", "NULL"],
                             p=[.3, .3, .1, .08, .05, .08, .06, .03])
    a, b, c = (random_number(random, depth - 1) for _ in range(3))
    test = random_test(random, depth - 1)
    return random.choice([
        *(f"({a} {sign} {b})" for sign in ("+", "-", "*", "/", "%")), f"(-{a})".replace("--", "- -"),
        f"(abs({a}) ^ 0.5)", f"min({a}, {b}, {c})", f"max({a}, {b})", f"coalesce({a}, {b})",
        f"sqrt(abs({a}))",
        f"ln({a})", f"log10({a})", f"round({a} / 7, 1)", f"floor({a} / 7)", f"ceil({a} / 7)",
        f"clamp(20, {a}, 90)", f"scale_linear({a}, 20, 90, 1, 5)", f"if({test}, {a}, {b})",
        f"(CASE WHEN {test} THEN {a} WHEN {c} > 50 THEN {b} END)"])


def random_test(random, depth):
    a, b = random_number(random, depth), random_number(random, depth)
    if depth > 0 and random.random() < .5:
        return f"({random.choice(['', 'NOT '])}({random_test(random, depth - 1)} " \
               f"{random.choice(['AND', 'OR'])} {random_test(random, depth - 1)}))"
    return random.choice([*(f"({a} {sign} {b})" for sign in ("<", "<=", ">", ">=", "=", "<>", "IS",
                                                             "IS NOT")),
                          f"({a} IN (30, 50, {b}))", f"({a} NOT IN (30, {b}))"])


def test_expressions_give_what_qgis_gives(even):
    random, layer = np.random.default_rng(1), QgsVectorLayer(even)
    context = layer.createExpressionContext()

    def by_qgis(text):
        expression = QgsExpression(text.replace('"Zn"', '"estimate"'))
        for feature in layer.getFeatures():
            context.setFeature(feature)
            value = expression.evaluate(context)
            assert not expression.hasEvalError(), (text, expression.evalErrorString())
            yield float(value) if isinstance(value, (int, float)) else np.nan

    for _ in range(40):
        value, condition = str(random_number(random, 2)), str(random_test(random, 1))
        blocks = statement(even, VALUE=value, CONDITION=condition, CUTOFFS="-1e9",
                           OUTPUT_VECTOR=TEMPORARY).table("OUTPUT_VECTOR")
        wanted, met = np.array(list(by_qgis(value))), np.array(list(by_qgis(condition)))
        assert blocks["value"] == approx(np.nan_to_num(wanted)), value
        chance = next(column for name, column in blocks.items() if name.startswith("prob_"))
        assert chance == approx(1. * (np.isfinite(wanted) & (met == 1))), (value, condition)
