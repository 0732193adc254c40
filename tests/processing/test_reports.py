"""A report that a client can be sent: its first page, its appendices and its PDF."""

import html
import re

import numpy as np
import pytest
from pytest import approx

from support import data, layers
from support.command_line import Profile
from support.drilling import FLAT, drilled
from support.printing import MARKUP, ODD_HOLE, commonest_sentence, pages_of, vein, words_of
from support.session import TEMPORARY, Refusal, algorithms, run

PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T


def statement(**settings):
    return run("statement", DEPOSIT=vein()["OUTPUT_DEPOSIT"],
               **{"OUTPUT_REPORT": TEMPORARY, "OUTPUT_TABLE": TEMPORARY, **settings})


def first_page(page):
    return page[:page.index("<nav>")]


def first_table(page):
    """Each row's figures by their headings."""
    rows = [[words_of(cell).strip() for cell in re.findall("<t[dh][ >].*?</t[dh]>", row)]
            for row in re.findall("<tr.*?</tr>", re.search("<table.*?</table>", page, re.S)[0])]
    return {row[0]: dict(zip(rows[0][1:], row[1:])) for row in rows[1:]}


def number(text):
    return float(text.replace(",", ""))


def findings(page):
    box = re.search('<div class="warnings">.*?</div>', first_page(page), re.S)
    return [html.unescape(one) for one in re.findall("<li>(.*?)</li>", box[0])] if box else []


def assert_fit_for_a_client(page):
    assert len(words_of(page[:page.index("</table>")]).split()) < 200
    assert commonest_sentence(page)[1] <= 3, commonest_sentence(page)
    assert first_page(page).count("<svg") == 1 and len(findings(page)) <= 5
    names = {one.name() for algorithm in algorithms() for one in algorithm.parameterDefinitions()}
    assert not (names - {"CRS"}) & set(re.findall(r"\w+", words_of(first_page(page))))
    figures = re.findall(r"<figcaption>Figure (\d+)", page)
    assert figures == [str(count + 1) for count in range(page.count("<figure"))]


def test_both_reports_open_with_the_statement_and_do_not_repeat_themselves():
    for page in (vein().page(), statement().page()):
        assert_fit_for_a_client(page)
        assert list(first_table(page)) == ["Measured", "Indicated", "Measured and indicated", "Inferred"]
        assert all("Measured and indicated" in row for row in re.findall('<tr class="total">.*', page))
        assert "Sensitivity to the cutoff" in page


@pytest.mark.parametrize("units, heading, per_tonne", [
    (None, "Ag (oz)", 2), ("ag=KG", "Ag (kg)", .0622069536), ("Ag_gpt=lb", "Ag (lb)", 2 * .0685714)])
def test_silver_has_its_own_unit_in_print_and_the_table_keeps_tonnes(units, heading, per_tonne):
    outcome = statement(METAL_UNITS=units, BASE_CUTOFF=0)
    row = first_table(outcome.page())["Measured and indicated"]
    assert "Zn (t)" in row and number(row[heading]) == approx(per_tonne * number(row["Tonnes"]), rel=.01)
    table = outcome.table("OUTPUT_TABLE")
    assert table["Ag_gpt_metal"] == approx(62.2069536e-6 * table["tonnes"], rel=1e-5)
    assert list(table) == list(vein().table("OUTPUT_TABLE"))


def test_copper_is_in_tonnes_beside_gold_in_ounces():
    samples = layers.points(PATTERN, Au_gpt=np.full(100, 3.11034768), Cu_pct=np.full(100, .5))
    page = run("estimateresource", INPUT=samples, FIELD="Au_gpt", OTHER_FIELDS="Cu_pct", METAL_UNIT=2,
               EXTENT="0,200,0,200", CELL_SIZE=50, CUTOFFS="0", THICKNESS=2, DENSITY=2.5, REALISATIONS=8,
               OUTPUT_REPORT=TEMPORARY).page()
    row = first_table(page)["All"]
    assert (row["Au (oz)"], row["Cu (t)"]) == ("20,000", "1,000")


@pytest.mark.parametrize("units, message", [("Ag=carats", "Give t, kg"), ("Cu=t", "'Cu'"), ("Ag", "no '='")])
def test_units_that_are_refused(units, message):
    with pytest.raises(Refusal, match=message):
        statement(METAL_UNITS=units)


def test_findings_are_ranked_and_only_five_stand_on_the_first_page():
    """The faults are given in no order of weight: a repeated sample, a wild assay, a boundary of
    four times the drilled ground, a mined-out outline that misses, and grades that are no
    percentages."""
    grades = np.r_[400, 120 + np.random.default_rng(2).normal(0, 8, 100)]
    samples = layers.points(np.r_[PATTERN, PATTERN[-1:]], Zn=grades,
                            Pb=[1 + one / 9 for one in range(9)] + [None] * 92)
    outcome = run("estimateresource", INPUT=samples, FIELD="Zn", OTHER_FIELDS="Pb", EXTENT="0,400,0,400",
                  DEPLETION=layers.polygons([layers.box(900, 900, 950, 950)]), CELL_SIZE=40, THICKNESS=2,
                  DENSITY=2.5, REALISATIONS=8, OUTPUT_REPORT=TEMPORARY, OUTPUT_DEPOSIT=TEMPORARY)
    again = run("statement", DEPOSIT=outcome["OUTPUT_DEPOSIT"], OUTPUT_REPORT=TEMPORARY)
    for page in (outcome.page(), again.page()):
        assert_fit_for_a_client(page)
        listed = findings(page)
        assert len(listed) == 5 and "(Appendix A has " in page
        assert "cannot be a percentage" in listed[0] and "outside the drilled ground" in listed[1]
        assert not any("Duplicates" in one for one in listed)
        assert all(html.escape(one, False) in page for one in outcome.warnings.splitlines())


@pytest.mark.parametrize("grade, is_named", [(9, True), (2, False)])
def test_a_rich_code_that_is_left_out_is_named(grade, is_named):
    outcome = drilled("intercepts", f"hole,from,to,Zn,rock\nA,0,2,0,W\nA,2,12,6,MAIN\nA,12,14,0,W\n"
                      f"A,14,16,{grade},EAST\nA,16,20,0,W\n", FIELD="Zn", DOMAIN_FIELD="rock",
                      DOMAIN_CODE="MAIN", **FLAT)
    assert bool(re.search("logged as EAST .* holds 30% as much Zn", outcome.warnings)) == is_named
    assert ("logged as" in outcome.warnings) == is_named


def test_drillhole_problems_are_one_table_in_an_appendix():
    page = vein().page()
    rows = first_table(page[page.rindex("Drillhole problems</h2>"):])
    assert list(rows) == ["gap"] and (rows["gap"]["Cases"], rows["gap"]["Holes"]) == ("2", ODD_HOLE)
    assert "<i>" not in page


def test_the_classes_have_the_same_colours_in_the_table_the_chart_and_the_map():
    page = vein().page()
    keys = re.findall(r'class="key" style="background:(#\w+)"></span>(\w+)', page)
    assert keys == [("#0072b2", "Measured"), ("#009e73", "Indicated"), ("#e69f00", "Inferred")]
    figures = re.findall("<figure.*?</figcaption>", page, re.S)
    mapped = next(one for one in figures if "The classes." in one)
    for colour, name in keys:
        assert re.search(f'fill="{colour}"[^>]*/><text[^>]*>{name}<', mapped)
    assert 'stroke="#009e73"' in next(one for one in figures if "Each class's tonnes" in one)


def test_markup_stays_text_in_the_page_and_in_the_pdf(tmp_path):
    heading = {"TITLE": MARKUP, "AUTHOR": "<script>x</script>", "DATE": "30 <June>"}
    page = statement(**heading).page()
    assert "<script>" not in page and "<b>A" not in page
    pages = pages_of(statement(**heading, OUTPUT_REPORT=tmp_path / "report.PDF")["OUTPUT_REPORT"])
    for text in (words_of(page), "".join(pages)):
        assert MARKUP in text and "By <script>x</script>, as at 30 <June>." in text and ODD_HOLE in text


def test_a_pdf_needs_no_screen_and_its_contents_give_the_true_pages(tmp_path):
    Profile(tmp_path).run("statement", DEPOSIT=vein()["OUTPUT_DEPOSIT"], OUTPUT_REPORT="report.pdf")
    pages = pages_of(tmp_path / "report.pdf")
    assert all(f"Page {count + 1} of {len(pages)}" in text for count, text in enumerate(pages))
    assert "Measured and indicated" in pages[0] and "Figure 1." in pages[0] and "Contents" in pages[1]
    contents = re.findall(r"^ *(\S.*?) {3,}(\d+)$", pages[1][:pages[1].index("Cutoff (")], re.M)
    assert len(contents) > 6
    for heading, at in contents:
        assert re.search(f"^ *{re.escape(heading)}$", pages[int(at) - 1], re.M), heading


def test_a_table_that_is_too_wide_and_too_long_for_a_page_is_all_printed(tmp_path):
    names = "Cu Ni Co Pb Mo Sn Sb Bi Cd As".split()
    samples = layers.points(PATTERN, Zn=np.full(100, 50.),
                            **{name: np.full(100, count + 1.) for count, name in enumerate(names)})
    cutoffs = np.arange(70) / 2
    pdf = run("estimateresource", INPUT=samples, FIELD="Zn", OTHER_FIELDS=";".join(names), CELL_SIZE=100,
              EXTENT="0,200,0,200", CUTOFFS=",".join(map(str, cutoffs)), THICKNESS=200, DENSITY=2.5,
              REALISATIONS=1, OUTPUT_REPORT=tmp_path / "wide.pdf")["OUTPUT_REPORT"]
    text = "".join(pages_of(pdf))
    assert len(re.findall(r" 1,800,000 +2,000,000$", text, re.M)) == len(cutoffs) + 1


def test_every_report_can_be_a_pdf(tmp_path):
    pdf = run("statistics", INPUT=layers.points(PATTERN, v=np.arange(100.)), FIELD="v",
              OUTPUT_REPORT=tmp_path / "statistics.pdf")["OUTPUT_REPORT"]
    text = "".join(pages_of(pdf))
    assert "mean of 49.5" in text and "Figure 1. The histogram of v" in text


def test_toms_first_page_says_that_the_drilling_does_not_show_the_shape():
    files = {key: data.outside("tom", f"{name}.csv") for key, name in (
        ("COLLARS", "collar"), ("SURVEYS", "survey"), ("ASSAYS", "assay"), ("LITHOLOGY", "interpretation"))}
    hits = run("intercepts", **files, DOMAIN_FIELD="code", DOMAIN_CODE="TSBF;TSGF;TSPF;TSSX", FIELD="Zn_pct",
               OTHER_FIELDS="Pb_pct;Ag_ppm", LENSES=1)
    page = run("estimateresource", INPUT=run("projecttosection", INPUT=hits.layer()).layer(), FIELD="grade",
               OTHER_FIELDS="Pb_pct;Ag_ppm", THICKNESS_FIELD="thickness", DENSITY=3.4, CELL_SIZE=40,
               CLASS_SPACINGS="25,60,120", REALISATIONS=8, OUTPUT_REPORT=TEMPORARY).page()
    assert_fit_for_a_client(page)
    assert "does not show the orebody's shape" in findings(page)[0]
