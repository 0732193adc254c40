"""Tables as people, Windows and spreadsheets save them."""

import csv
import io
import zipfile

import numpy as np
import pytest
from osgeo import ogr
from pytest import approx
from qgis.core import QgsVectorLayer

from support import data
from support.session import TEMPORARY, Refusal, run

TABLES = {"COLLARS": "vein_collars", "SURVEYS": "vein_surveys", "ASSAYS": "vein_assays"}
CHINESE = {"hole": "孔号", "x": "东坐标", "y": "北坐标", "z": "高程", "depth": "测深(m)",
           "azimuth": "方位角", "dip": "倾角", "from": "自", "to": "至", "rock": "岩性"}


def text(rows, delimiter=",", ending="\n", quoting=csv.QUOTE_MINIMAL):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator=ending, quoting=quoting).writerows(rows)
    return buffer.getvalue()


def commas(rows):
    return [[cell.replace(".", ",") for cell in row] for row in rows]


def renamed(rows, rename):
    return [[rename(name) for name in rows[0]]] + rows[1:]


def chinese(rows):
    return text(renamed(rows, lambda name: CHINESE.get(name, name)))


WAYS = {
    "bom": lambda rows: text(rows).encode("utf-8-sig"),
    "unicode text": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda rows: text(rows).encode("utf-16-be"),
    "gbk": lambda rows: chinese(rows).encode("gbk"),
    "chinese utf-8": lambda rows: chinese(rows).encode(),
    "windows-1252": lambda rows: text([["Forages de Bécancour, été"]] + rows).encode("cp1252"),
    "semicolons and decimal commas": lambda rows: text(commas(rows), ";").encode(),
    "quoted decimal commas": lambda rows: text(commas(rows)).encode(),
    "sep line": lambda rows: ("sep=;\n" + text(rows, ";")).encode(),
    "old mac": lambda rows: text(rows, ending="\r").encode(),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL).encode(),
    "aligned": lambda rows: "\n".join("".join(f"{c:>12}" for c in row) for row in rows).encode(),
    "padded": lambda rows: text([[f" {cell} " for cell in row] + ["", ""] for row in rows]).encode(),
    "upper case": lambda rows: text(renamed(rows, str.upper)).encode(),
    "title, units and empty rows": lambda rows: text(
        [["Vein project"], ["Job", "1234"], [], rows[0], [""] + ["m"] * (len(rows[0]) - 1)]
        + rows[1:9] + [[""] * len(rows[0]), rows[0]] + rows[9:] + [[]]).encode(),
    "reversed": lambda rows: text([row[::-1] for row in rows[:1] + rows[:0:-1]]).encode(),
}


def rows_of(name):
    with open(data.BUNDLED / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.reader(file))


def write_workbook(path, **sheets):
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(path))
    for name, rows in sheets.items():
        sheet = book.CreateLayer(name, geom_type=ogr.wkbNone)
        for header in rows[0]:
            is_text = header in ("hole", "Au", "rock")
            sheet.CreateField(ogr.FieldDefn(header, ogr.OFTString if is_text else ogr.OFTReal))
        for row in rows[1:]:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for index, cell in enumerate(row):
                feature.SetField(index, cell)
            sheet.CreateFeature(feature)
    book.Destroy()
    return path


def composites(**tables):
    table = run("composite", GRADE_FIELDS="Au", LENGTH=2, **tables).table()
    return table["hole"], table["xyz"].tolist(), table["Au" if "Au" in table else "AU"].tolist()


def clean():
    return composites(**{key: data.BUNDLED / f"{name}.csv" for key, name in TABLES.items()})


def imported(tmp_path, content, name="samples.csv", **settings):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return run("importsamples", INPUT=tmp_path / name, **{"OUTPUT": TEMPORARY, **settings})


@pytest.mark.parametrize("way", WAYS)
def test_the_sample_tables_however_they_are_saved(tmp_path, way):
    for name in TABLES.values():
        (tmp_path / f"{name}.csv").write_bytes(WAYS[way](rows_of(name)))
    assert composites(**{key: tmp_path / f"{name}.csv" for key, name in TABLES.items()}) == clean()


@pytest.mark.parametrize("way", WAYS)
def test_the_lithology_however_it_is_saved(tmp_path, way):
    def coded(lithology):
        table = run("composite", LITHOLOGY=lithology, **{
            key: data.BUNDLED / f"lens_{key.lower()}.csv" for key in TABLES}).table()
        return table["domain"], table["from"].tolist()

    (tmp_path / "log.csv").write_bytes(WAYS[way](rows_of("lens_lithology")))
    assert coded(tmp_path / "log.csv") == coded(data.BUNDLED / "lens_lithology.csv")


def test_the_sheet_with_the_closest_name_is_read(tmp_path):
    book = write_workbook(tmp_path / "holes.xlsx", **{
        "Assay QAQC": [["hole", "from", "to", "Au"], ["A", 0, 1, "99"]],
        "Collars": [["hole", "x", "y", "z"], ["A", 0, 0, 0]],
        "Geology": [["hole", "from", "to", "rock"], ["A", 0, 1, "vein"]],
        "Assay": [["hole", "from", "to", "Au"], ["A", 0, 1, "2"]]})
    outcome = run("composite", COLLARS=book, ASSAYS=book, LITHOLOGY=book)
    assert (outcome.table()["Au"], outcome.table()["domain"]) == ([2], ["vein"])
    assert "the sheet 'Assay' is read" in outcome.log


@pytest.mark.parametrize("cells, wanted", [
    ('<c r="A90000" s="0"/>', [3, 6]),
    ("".join(f'<c r="{column}90000"><v>9</v></c>' for column in "ABC"), [3, 6, 9])], ids=["empty", "full"])
def test_a_workbook_with_a_row_far_below(tmp_path, cells, wanted):
    plain = zipfile.ZipFile(write_workbook(tmp_path / "plain.xlsx", a=["xyv", (1, 2, 3), (4, 5, 6)]))
    with zipfile.ZipFile(tmp_path / "far.xlsx", "w") as book:
        for name in plain.namelist():
            book.writestr(name, plain.read(name).replace(
                b"</sheetData>", f'<row r="90000">{cells}</row></sheetData>'.encode()))
    assert list(run("importsamples", INPUT=tmp_path / "far.xlsx").table()["v"]) == wanted


@pytest.mark.parametrize("code, wanted", [("0.0%", 4.75), ("0.0&quot;%&quot;", .0475)])
def test_a_cell_formatted_as_a_percentage_is_read_as_it_is_shown(tmp_path, code, wanted):
    plain = zipfile.ZipFile(write_workbook(tmp_path / "plain.xlsx", a=["xyv"], b=["xyv", (1, 2, .0475)]))
    styles = (f'<styleSheet><numFmts><numFmt numFmtId="170" formatCode="{code}"/></numFmts><cellStyleXfs>'
              '<xf numFmtId="9"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="170"/></cellXfs>'
              '</styleSheet>')
    with zipfile.ZipFile(tmp_path / "shown.xlsx", "w") as book:
        for name in plain.namelist():
            book.writestr(name, styles if name == "xl/styles.xml" else plain.read(name).replace(
                b'<c r="C2"', b'<c r="C2" s="1"'))
    table = run("importsamples", INPUT=tmp_path / "shown.xlsx", SHEET="b").table()
    assert (table["xy"].tolist(), list(table["v"])) == ([[1, 2]], [wanted])


def test_a_percentage_in_an_open_document(tmp_path):
    book = ogr.GetDriverByName("ODS").CreateDataSource(str(tmp_path / "plain.ods"))
    source = ogr.Open(str(write_workbook(tmp_path / "a.xlsx", a=["xyv", (1, 2, .5)])))
    book.CopyLayer(source.GetLayer(0), "a")
    book.Destroy()
    with zipfile.ZipFile(tmp_path / "plain.ods") as plain, zipfile.ZipFile(tmp_path / "b.ods", "w") as shown:
        for name in plain.namelist():
            shown.writestr(name, plain.read(name).replace(b'"float" office:value="0.5',
                                                          b'"percentage" office:value="0.5'))
    assert list(run("importsamples", INPUT=tmp_path / "b.ods").table()["v"]) == [50]


def test_one_workbook_or_loaded_layers_serve_as_well(tmp_path):
    book = write_workbook(tmp_path / "holes.xlsx", **{key: rows_of(n) for key, n in TABLES.items()})
    assert composites(**dict.fromkeys(TABLES, book)) == clean()
    files = {key: data.BUNDLED / f"{name}.csv" for key, name in TABLES.items()}
    assert composites(**{key: QgsVectorLayer(str(path)) for key, path in files.items()}) == clean()
    stored = {key: run("importsamples", INPUT=path, OUTPUT=tmp_path / f"{key}.gpkg")["OUTPUT"]
              for key, path in files.items()}
    assert composites(**stored) == clean()
    assert clean()[0][0] == "001"


def test_what_labs_write_in_place_of_numbers(tmp_path):
    outcome = imported(tmp_path, 'Sample,Easting,Northing,RL,Au (g/t),Note\n007,1,2,-99,<0.01,5" core\n'
                       '8,3,4,-80,>10,"a, b"\n9,5,6,-120,N/A,\n10,7,8,-90,-999,\n11,9,1,-70,lost,\n'
                       '12,,,-75,"1,234.5",\nTotal,,,,1244.5,\n', CRS="EPSG:32750")
    table = outcome.table()
    assert table["Sample"] == ["007", "8", "9", "10", "11", "12"]
    assert table["Au (g/t)"] == approx([.005, 10, np.nan, np.nan, np.nan, 1234.5], nan_ok=True)
    assert table["Au (g/t)_text"] == ["<0.01", ">10", None, None, "lost", None]
    assert table["RL"][0] == -99 and table["Note"][:2] == ['5" core', "a, b"]
    assert outcome.layer().crs().authid() == "EPSG:32750"
    assert "row 6 'lost'" in outcome.warnings and "first is row 7" in outcome.warnings


def test_geo_eas(tmp_path):
    table = imported(tmp_path, "Title\n3\nXlocation\nYlocation\nGold grade\n 1 2  3.5\n4\t5 -1.0e21\n",
                     "samples.dat").table()
    assert table["xy"].tolist() == [[1, 2], [4, 5]]
    assert table["Gold grade"] == approx([3.5, np.nan], nan_ok=True)


@pytest.mark.parametrize("content", [
    "Title\n3\nx\ny\nv\n1,2,3.5\n", "Title\n3\nx\ny\nv\n1, 2, 3.5\n",
    "Title,,\n3,,\nx,,\ny,,\nv,,\n1,2,3.5\n", "Title\n3\nx\ny\nv\n1 2 3,5\n",
    "ｘ,Ｙ,v\n１,２．０,３．５\n", "x,y,v\n-,-,-\n1,2,3.5\n", "x,y,v\n,,-\n1,2,3.5\n",
    "Local_E,Grid_Northing,Grid_Easting,v\n9,2,1,3.5\n"])
def test_one_sample_written_in_other_ways(tmp_path, content):
    table = imported(tmp_path, content).table()
    assert (table["xy"].tolist(), list(table["v"])) == ([[1, 2]], [3.5])


@pytest.mark.parametrize("header", [
    "Longitude,Latitude,Cu (ppm),Y (ppm)", "Longitude,Latitude,Cu,Y", "Easting,Northing,La,Y",
    "X,Y,Cu,Y_ppm", "Easting,Northing,v,Y\nm,m,%,ppm"])
def test_yttrium_is_not_a_northing(tmp_path, header):
    assert imported(tmp_path, header + "\n121.5,-30.5,55,18\n").table()["xy"].tolist() == [[121.5, -30.5]]


def test_only_grades_are_read_as_below_detection(tmp_path):
    table = imported(tmp_path, "x,y,RL,Collar_Dip_Planned,Au\n-1,-2,-30,-60,-0.02\n", NEGATIVES=1).table()
    assert [table[name][0] for name in ("x", "RL", "Collar_Dip_Planned", "Au")] == [-1, -30, -60, .01]


@pytest.mark.parametrize("content, message, cure, wanted", [
    ('x,y,v\n1.5,2,850\n3,4,"1,234"\n', "v, row 3.*'1,234'.*DECIMAL_MARK", {"DECIMAL_MARK": 1}, 1234),
    ("x;y;v\n1,5;2;0,5\n3;4;1.234\n", "v, row 3.*'1.234'.*DECIMAL_MARK", {"DECIMAL_MARK": 2}, 1234),
    ("x,east,y,v\n1,2,3,4\n5,6,7,8\n", "'x' and 'east'.*X_FIELD", {"X_FIELD": "east"}, 8),
    ("x,up,v\n1,2,3\n4,5,6\n", "Y_FIELD.*x, up, v", {"Y_FIELD": "UP"}, 6)])
def test_an_ambiguity_names_the_parameter_that_settles_it(tmp_path, content, message, cure, wanted):
    with pytest.raises(Refusal, match=message):
        imported(tmp_path, content)
    assert imported(tmp_path, content, **cure).table()["v"][1] == wanted


@pytest.mark.parametrize("content, message", [
    ("", "empty"), ("x,y,v\n", "no rows"), ("1,2,3\n4,5,6\n", "HEADER_ROW"),
    ("x y Au Cu\n1 2 0.5 1.1\n3 4     1.2\n", "row 3: there are 3 values for 4"),
    ("x,y,v\n1,2,3\n1,2,3,5\n", "row 3, column 4"), ('x,y,v\n1,2,"3\n4,5,6\n', "row 2.*never closed"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not")])
def test_a_broken_file_is_refused(tmp_path, content, message):
    with pytest.raises(Refusal, match=message):
        imported(tmp_path, content)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(600 << 20)
    with pytest.raises(Refusal, match="limit of 500 MB"):
        run("importsamples", INPUT=tmp_path / "huge.csv")


@pytest.mark.parametrize("name", ["noise.csv", "noise.xlsx"])
def test_random_bytes_are_read_or_refused(tmp_path, name):
    random, refused = np.random.default_rng(1), 0
    whole = write_workbook(tmp_path / "whole.xlsx", a=rows_of("vein_collars")[:9]).read_bytes() \
        if name.endswith("xlsx") else text(rows_of("vein_collars")[:9]).encode()
    for _ in range(150):
        damaged = np.frombuffer(whole, np.uint8).copy()
        places = random.integers(0, len(damaged), random.choice([1, 5, len(damaged)]))
        damaged[places] = random.integers(0, 256, len(places))
        try:
            assert imported(tmp_path, damaged.tobytes(), name)["ROWS"] > 0
        except Refusal:
            refused += 1
    assert refused > 20


def test_a_formula_stays_text_in_spreadsheets(tmp_path):
    content = "hole,x,North,@v\n=1+1,1,2,-3\n"
    imported(tmp_path, content, OUTPUT=tmp_path / "out.csv")
    assert "'=1+1" in (tmp_path / "out.csv").read_text() and "'@v" in (tmp_path / "out.csv").read_text()
    imported(tmp_path, content, OUTPUT=tmp_path / "out.xlsx")
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")
    for name in ("out.csv", "out.xlsx"):
        again = run("importsamples", INPUT=tmp_path / name).table()
        assert again["hole"] == ["=1+1"] and again["@v"][0] == -3
