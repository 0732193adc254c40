"""No output harms an input, another output, or what was there before a run that failed."""

import os
import resource
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing

import pytest
from osgeo import gdal, ogr
from qgis.core import (QgsProcessingOutputLayerDefinition, QgsProject, QgsProperty,
                       QgsRemappingSinkDefinition, QgsVectorLayer, QgsVectorLayerJoinInfo)

from support import data, layers
from support.session import ROOT, TEMPORARY, Log, Refusal, run

XY, Z = data.scattered()
UTM = "EPSG:32750"
SPATIALITE = ["spatialite://dbname='{file}' table=\"{table}\" (geom)",
              "spatialite:dbname='{file}' table=\"{table}\" (geom)"]
OGR = ["ogr:dbname='{file}' table=\"{table}\" (geom)", "ogr://dbname='{file}' table=\"{table}\" (geom)",
       "ogr://{file}|layername={table}", "{file}|layername={table}"]
FORMS = [(".gpkg", form) for form in OGR] + [(".sqlite", form) for form in OGR + SPATIALITE]


def database(path, *tables):
    """A GeoPackage or a SpatiaLite file in which each table holds the 60 samples."""
    source = layers.save(layers.points(XY, UTM, z=Z), "/vsimem/samples.gpkg")
    is_package = path.suffix == ".gpkg"
    for table in tables:
        gdal.VectorTranslate(
            str(path), source, format="GPKG" if is_package else "SQLite", layerName=table,
            accessMode="update" if path.exists() else None, layerCreationOptions=["GEOMETRY_NAME=geom"],
            datasetCreationOptions=[] if is_package else ["SPATIALITE=YES", "INIT_WITH_EPSG=NO"])
    return path


def rows(path, table):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(f'SELECT count(*) FROM "{table}"').fetchone()[0]


def estimate(source=None, log=None, **more):
    """Makes 25 blocks."""
    return run("idw", log, **{"INPUT": source or layers.points(XY, UTM, z=Z), "FIELD": "z",
                              "EXTENT": "0,100,0,100", "CELL_SIZE": 20, **more})


def table_in(path, table):
    return OGR[0].format(file=path, table=table)


@pytest.mark.parametrize("extension, form", FORMS)
def test_the_inputs_table_is_refused_however_it_is_named(tmp_path, extension, form):
    file = database(tmp_path / f"mine{extension}", "samples")
    sources = [str(file), f"{file}|layername=samples", f"{file}|layerid=0"]
    if extension == ".sqlite":
        sources.append(QgsVectorLayer(f"dbname='{file}' table=\"samples\" (geom)", "s", "spatialite"))
    for source in sources:
        with pytest.raises(Refusal, match="is an input"):
            estimate(source, OUTPUT_VECTOR=form.format(file=f"{tmp_path}/./{file.name}", table="SAMPLES"))
    assert rows(file, "samples") == 60


@pytest.mark.parametrize("extension, form", FORMS)
def test_another_table_of_the_inputs_file_is_replaced(tmp_path, extension, form):
    file = database(tmp_path / f"mine{extension}", "samples", "blocks")
    made = estimate(f"{file}|layername=samples", OUTPUT_VECTOR=form.format(file=file, table="blocks"))
    assert made.table("OUTPUT_VECTOR")["area"] == pytest.approx([400] * 25)
    assert made.layer("OUTPUT_VECTOR").crs().authid() == UTM
    assert (rows(file, "samples"), rows(file, "blocks")) == (60, 25)


def test_the_tables_behind_a_layer_are_inputs_too(tmp_path):
    file = database(tmp_path / "mine.gpkg", "samples")
    ogr.Open(str(file), 1).ExecuteSQL("CREATE VIEW rich AS SELECT * FROM samples")
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute("INSERT INTO gpkg_contents (table_name, data_type) VALUES ('rich', 'features')")
        connection.execute("INSERT INTO gpkg_geometry_columns VALUES ('rich', 'geom', 'POINT', 32750, 0, 0)")
    table, joined, join = QgsVectorLayer(f"{file}|layername=samples"), layers.points(XY, z=Z), \
        QgsVectorLayerJoinInfo()
    join.setJoinLayer(table)
    join.setJoinFieldName("z")
    join.setTargetFieldName("z")
    joined.addJoin(join)
    virtual = QgsVectorLayer(f"?layer=ogr:{file}%7Clayername%3Dsamples:s&query=SELECT * FROM s", "v",
                             "virtual")
    for source in (f"{file}|layername=rich", joined, virtual):
        with pytest.raises(Refusal, match="is an input"):
            estimate(source, OUTPUT_VECTOR=table_in(file, "samples"))


@pytest.mark.parametrize("column", ["fid", "FID", "geom", "ogc_fid", "geometry"])
@pytest.mark.parametrize("output", ["{0}/a.gpkg", "{0}/a.sqlite", table_in("{0}/a.gpkg", "lab"),
                                    SPATIALITE[0].format(file="{0}/a.sqlite", table="lab")])
def test_a_column_with_a_reserved_name_keeps_its_values(tmp_path, column, output):
    (tmp_path / "lab.csv").write_text(f"x,y,{column}\n0,0,7.5\n10,0,7.5\n")
    table = run("importsamples", INPUT=tmp_path / "lab.csv", OUTPUT=output.format(tmp_path)).table()
    assert list(table.get(column + "_in", table.get(column))) == [7.5, 7.5]


@pytest.mark.parametrize("outputs", [
    {"OUTPUT": "{0}", "OUTPUT_VECTOR": table_in("{0}", "blocks")},
    {"OUTPUT_VECTOR": "{0}", "OUTPUT_VALIDATION": table_in("{0}", "checks")},
    {"OUTPUT_VECTOR": table_in("{0}", "blocks"), "OUTPUT_VALIDATION": "{0}|layername=Blocks"}])
def test_outputs_that_would_replace_each_other_are_refused_at_the_start(tmp_path, outputs):
    log = Log()
    with pytest.raises(Refusal, match="Two outputs"):
        estimate(log=log, **{name: form.format(tmp_path / "a.gpkg") for name, form in outputs.items()})
    assert not log.steps and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["a.gpkg", "a.sqlite"])
def test_two_tables_share_a_new_file(tmp_path, name):
    file = tmp_path / name
    estimate(OUTPUT_VECTOR=table_in(file, "blocks"), OUTPUT_VALIDATION=table_in(file, "checks"))
    assert (rows(file, "blocks"), rows(file, "checks")) == (25, 60)
    for cutoffs in ("0", "0,1"):
        made = run("gradetonnage", INPUT_BLOCKS=f"{file}|layername=blocks", CUTOFFS=cutoffs,
                   OUTPUT=table_in(file, "tonnes"))
    assert list(made.table()["cutoff"]) == [0, 1]


def test_a_layer_never_replaces_a_geopackages_raster(tmp_path):
    file = tmp_path / "grades.gpkg"
    run("nearestneighbour", INPUT=layers.points(XY, UTM, z=Z), FIELD="z", OUTPUT=file)
    with pytest.raises(Refusal, match="belongs to a raster"):
        estimate(OUTPUT_VECTOR=table_in(file, "grades"))
    run("gradetonnage", INPUT_RASTER=file, CUTOFFS="0", OUTPUT=table_in(file, "tonnes"))
    assert rows(file, "tonnes") == 1 and gdal.Open(str(file)).RasterCount == 1


@pytest.mark.parametrize("name", ["a.gpkg", "a.sqlite"])
@pytest.mark.parametrize("failure", ["cancel", "full disk"])
def test_a_failure_leaves_the_earlier_table_and_files(tmp_path, name, failure):
    file = database(tmp_path / name, "blocks", "other")
    (tmp_path / "a.tif").write_text("earlier")
    log = Log(lambda feedback, done: failure == "cancel" and done > 20 and feedback.cancel())
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    if failure == "full disk":
        # The new table fits in a file of its own, but not beside this one.
        with closing(sqlite3.connect(file)) as connection, connection:
            connection.execute("CREATE TABLE ballast AS SELECT zeroblob(4000000)")
        resource.setrlimit(resource.RLIMIT_FSIZE, (file.stat().st_size + 50000, limits[1]))
    try:
        with pytest.raises(Refusal, match="Cancelled" if failure == "cancel" else "Make room on the disk"):
            estimate(log=log, CELL_SIZE=2, OUTPUT=tmp_path / "a.tif", OUTPUT_VECTOR=table_in(file, "blocks"))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (rows(file, "blocks"), rows(file, "other")) == (60, 60)
    assert (tmp_path / "a.tif").read_text() == "earlier"


KILLED_RUN = """
import os, signal, sys
from support import data, layers, session
session.start()
xy, z = data.scattered()
session.run("idw", session.Log(lambda log, done: done > 50 and os.kill(os.getpid(), signal.SIGKILL)),
            INPUT=layers.points(xy, z=z), FIELD="z", CELL_SIZE=1, OUTPUT=sys.argv[1],
            OUTPUT_VECTOR=sys.argv[2])
"""


def test_a_killed_run_harms_nothing_and_the_next_one_tidies_up(tmp_path):
    (tmp_path / "work").mkdir()
    file, raster = database(tmp_path / "work" / "a.gpkg", "blocks"), tmp_path / "work" / "a.tif"
    raster.write_text("earlier")
    killed = subprocess.run([sys.executable, "-B", "-c", KILLED_RUN, raster, table_in(file, "blocks")],
                            cwd=ROOT / "tests", env={**os.environ, "TMPDIR": str(tmp_path)})
    assert killed.returncode == -signal.SIGKILL and list(file.parent.glob(".orestat-*"))
    assert rows(file, "blocks") == 60 and raster.read_text() == "earlier"
    estimate(OUTPUT=raster, OUTPUT_VECTOR=table_in(file, "blocks"))
    assert rows(file, "blocks") == 25 and not list(file.parent.glob(".*"))


@pytest.mark.parametrize("extension", ["asc", "bil", "sdat", "rst", "tif"])
def test_a_section_does_not_inherit_the_earlier_files_crs(tmp_path, extension):
    path = tmp_path / f"a.{extension}"
    for crs in (UTM, ""):
        run("nearestneighbour", INPUT=layers.points(XY, crs, z=Z), FIELD="z", OUTPUT=path)
        assert ("PROJCS" in gdal.Open(str(path)).GetProjection()) == bool(crs)


def test_a_projection_file_that_another_dataset_uses_is_kept(tmp_path):
    def nearest(crs):
        run("nearestneighbour", INPUT=layers.points(XY, crs, z=Z), FIELD="z", OUTPUT=tmp_path / "a.asc")

    layers.save(layers.points(XY, UTM, z=Z), tmp_path / "a.shp", "ESRI Shapefile")
    nearest(UTM)
    for other in ("", "EPSG:32751"):
        with pytest.raises(Refusal, match="share 'a.prj' with 'a.shp'"):
            nearest(other)
    assert QgsVectorLayer(str(tmp_path / "a.shp")).crs().authid() == UTM


def test_a_sheet_joins_a_workbook(tmp_path):
    book = layers.save(layers.points(XY, z=Z), tmp_path / "book.xlsx", "XLSX")
    estimate(OUTPUT_VALIDATION=table_in(book, "checks"))
    assert [sheet.GetFeatureCount() for sheet in ogr.Open(book)] == [60, 60]


def test_rows_are_appended_but_never_to_an_input(tmp_path):
    file = database(tmp_path / "a.gpkg", "samples", "log")

    def appending(table):
        mapping, output = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(table_in(file,
                                                                                                    table))
        mapping.setFieldMap({"z": QgsProperty.fromField("observed")})
        output.setRemappingDefinition(mapping)
        return estimate(f"{file}|layername=samples", OUTPUT_VALIDATION=output)

    assert sorted(appending("log").table("OUTPUT_VALIDATION")["z"]) == pytest.approx(sorted([*Z, *Z]))
    with pytest.raises(Refusal, match="is an input"):
        appending("samples")


@pytest.mark.parametrize("output, name", [("OUTPUT", "{0}/a.tif"), ("OUTPUT_VECTOR", TEMPORARY),
                                          ("OUTPUT_VECTOR", "{0}/a.mif"),
                                          ("OUTPUT_VECTOR", table_in("{0}/a.gpkg", "blocks"))])
def test_qgis_is_told_to_load_what_was_written(tmp_path, output, name):
    made = estimate(**{output: QgsProcessingOutputLayerDefinition(name.format(tmp_path),
                                                                  QgsProject.instance())})
    assert list(made.context.layersToLoadOnCompletion()) == [made[output]] and made.layer(output).isValid()


@pytest.mark.parametrize("name", ["mine.gpkg", "mine.sqlite"])
def test_a_table_is_put_back_when_another_output_fails_last(tmp_path, name):
    def described():
        dataset = ogr.Open(str(file))
        table = dataset.GetLayerByName("blocks")
        return table.GetFeatureCount(), table.GetExtent(), [row["z"] for row in table]

    file = database(tmp_path / name, "blocks")
    layers.save(layers.points(XY, "EPSG:32751", z=Z), tmp_path / "a.shp", "ESRI Shapefile")
    before = described()
    with pytest.raises(Refusal, match="share 'a.prj'"):
        estimate(OUTPUT=tmp_path / "a.bil", OUTPUT_VECTOR=table_in(file, "blocks"))
    assert described() == before


def test_a_shapefile_is_an_input_however_it_is_opened(tmp_path):
    shapes = layers.save(layers.points(XY, UTM, z=Z), tmp_path / "s.shp", "ESRI Shapefile")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for file in tmp_path.glob("s.*"):
            archive.write(file, file.name)
    for source, output in [(f"{tmp_path}|layername=s", {"OUTPUT_VECTOR": shapes}),
                           (shapes, {"OUTPUT_VECTOR": tmp_path / "s.dbf"}),
                           (shapes, {"OUTPUT_VECTOR": tmp_path / "s.SHP"}),
                           (f"/vsizip/{tmp_path}/a.zip/s.shp", {"OUTPUT_REPORT": tmp_path / "a.zip"})]:
        with pytest.raises(Refusal, match="is an input"):
            estimate(QgsVectorLayer(source), **output)
    assert QgsVectorLayer(shapes).featureCount() == 60


@pytest.mark.parametrize("name", ["A.SHP", "a.dbf", "A.GPKG", "A.CSV", "A.TAB"])
def test_a_file_is_replaced_in_any_letter_case(tmp_path, name):
    for size in (50, 20):
        made = estimate(CELL_SIZE=size, OUTPUT_VECTOR=tmp_path / name)
    assert len(made.table("OUTPUT_VECTOR")["estimate"]) == 25
