"""What OreStat did not write is never harmed, and what it wrote is what QGIS shows."""

import shutil
import sqlite3
import zipfile
from contextlib import closing

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import (QgsCoordinateReferenceSystem, QgsMapSettings, QgsPointXY,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition,
                       QgsProject, QgsRasterLayer, QgsVectorLayer)

from support import data, layers
from support.session import Log, Refusal, run

XY, Z = data.scattered()
UTM = "EPSG:32633"


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def estimate(log=None, crs=UTM, grades=Z, **more):
    return run("idw", log, **{"INPUT": layers.points(XY, crs, z=grades), "FIELD": "z",
                              "EXTENT": "0,100,0,100", "CELL_SIZE": 20, **more})


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(sql).fetchall()


def once(action):
    """A log that does something in mid-run."""
    waiting = [action]
    return Log(lambda log, done: waiting and waiting.pop()())


@pytest.mark.parametrize("extension, old, new", [
    ("xlsx", b"<v>", b"<f>1+1</f><v>"), ("xlsx", b"</worksheet>", b'<drawing r:id="chart"/></worksheet>'),
    ("ods", b"office:value=", b'table:formula="of:=1+1" office:value=')])
def test_a_workbook_with_more_than_values_is_refused_before_the_work(tmp_path, extension, old, new):
    plain = layers.save(layers.points(XY, z=Z), tmp_path / f"plain.{extension}", extension.upper())
    book = tmp_path / f"budget.{extension}"
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(book, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new, 1))
    before, log = book.read_bytes(), Log()
    with pytest.raises(Refusal, match="formulas, charts.*new workbook"):
        estimate(log, OUTPUT_VALIDATION=f"{book}|layername=checks")
    assert book.read_bytes() == before and not log.steps
    for sheet in ("checks", "more"):
        estimate(OUTPUT_VALIDATION=f"{plain}|layername={sheet}")
    assert [sheet.GetFeatureCount() for sheet in ogr.Open(plain)] == [60] * 3


def test_a_table_joins_a_geopackage_that_appears_during_the_run(tmp_path):
    theirs, file = layers.save(layers.points(XY, UTM, z=Z), tmp_path / "wells.gpkg"), tmp_path / "a.gpkg"
    estimate(once(lambda: shutil.copy(theirs, file)), OUTPUT_VECTOR=f"{file}|layername=blocks")
    assert query(file, "SELECT (SELECT count(*) FROM wells), count(*) FROM blocks") == [(60, 25)]


@pytest.mark.parametrize("output, name", [("OUTPUT_VECTOR", "a.gpkg"), ("OUTPUT", "a.tif"),
                                          ("OUTPUT_VECTOR", "a.gpkg|layername=wells"),
                                          ("OUTPUT_REPORT", "a.html"), ("OUTPUT_VECTOR", "a.csv")])
def test_what_appears_during_the_run_is_never_replaced(tmp_path, output, name):
    theirs = layers.save(layers.points(XY, UTM, z=Z), tmp_path / "wells.gpkg")
    file = tmp_path / name.split("|")[0]
    with pytest.raises(Refusal, match="Another program wrote"):
        estimate(once(lambda: shutil.copy(theirs, file)), **{output: tmp_path / name})
    assert query(file, "SELECT count(*) FROM wells") == [(60,)] and not list(tmp_path.glob(".*"))


def test_a_file_that_is_saved_during_the_run_is_kept(tmp_path):
    file = tmp_path / "a.csv"
    file.write_text("old")
    with pytest.raises(Refusal, match="Another program wrote"):
        estimate(once(lambda: file.write_text("their work")), OUTPUT_VECTOR=file)
    assert file.read_text() == "their work"


@pytest.mark.parametrize("table", ["", "|layername=blocks"])
@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_locked_geopackage_is_refused_before_the_work(tmp_path, monkeypatch, table, lock):
    file, log = layers.save(layers.points(XY, UTM, z=Z), tmp_path / "a.gpkg"), Log()
    monkeypatch.setenv("SQLITE_BUSY_TIMEOUT", "10")
    with closing(sqlite3.connect(file)) as other:
        other.execute(f"BEGIN {lock}")
        with pytest.raises(Refusal, match="is locked"):
            estimate(log, OUTPUT_VECTOR=file + table)
    assert not log.steps


def test_a_table_is_counted_and_indexed_with_its_rows(tmp_path):
    file = layers.save(layers.points(XY, UTM, z=Z), tmp_path / "a.gpkg")
    estimate(CELL_SIZE=.8, OUTPUT_VECTOR=file + "|layername=b")
    assert query(file, "SELECT feature_count, (SELECT count(*) FROM rtree_b_geom) FROM gpkg_ogr_contents "
                       "WHERE table_name = 'b'") == [(125 ** 2, 125 ** 2)]


@pytest.mark.parametrize("moved", [False, True])
def test_a_kill_among_the_last_moves_is_tidied_up(tmp_path, moved):
    left = tmp_path / ".orestat-abcdef"
    files = {tmp_path / "a.asc": "new" if moved else "old", left / "earlier" / "a.prj": "old",
             left / "lock": "4194303\npython\n\n", left / "new" / "a.asc": "new"}
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    if moved:
        (left / "new" / "a.asc").unlink()
    estimate(OUTPUT=tmp_path / "b.tif")
    assert not left.exists() and (tmp_path / "a.prj").exists() != moved


@pytest.mark.parametrize("output, name", [("OUTPUT_VECTOR", "a.gpkg"), ("OUTPUT", "a.gpkg"),
                                          ("OUTPUT_VECTOR", "a.gpkg|layername=b"),
                                          ("OUTPUT_VECTOR", "a.sqlite|layername=b")])
def test_a_section_in_a_geopackage_is_drawn_where_it_is(tmp_path, output, name):
    made = run("nearestneighbour", INPUT=layers.points(XY, z=Z), FIELD="z", **{output: tmp_path / name})
    canvas = QgsMapSettings()
    canvas.setDestinationCrs(QgsCoordinateReferenceSystem(UTM))
    assert canvas.layerToMapCoordinates(made.layer(output), QgsPointXY(10, 20)) == QgsPointXY(10, 20)
    assert "CRS" not in made.warnings


@pytest.mark.parametrize("crs", ["", UTM])
def test_a_section_is_loaded_without_a_crs_to_transform(tmp_path, project, crs):
    output = QgsProcessingOutputLayerDefinition(str(tmp_path / "a.gpkg"), project)
    assert estimate(crs=crs, OUTPUT_VECTOR=output).layer("OUTPUT_VECTOR").crs().isValid() == bool(crs)


@pytest.mark.parametrize("name", ["a.gpkg", "a.gpkg|layername=b", "a.shp", "a.csv", "a.geojson"])
def test_a_loaded_layer_shows_the_second_run(tmp_path, project, name):
    first = estimate(grades=np.ones(60), OUTPUT_VECTOR=tmp_path / name)
    loaded = project.addMapLayer(QgsVectorLayer(first["OUTPUT_VECTOR"]))
    assert np.allclose(np.array(layers.columns(loaded)["estimate"], float), [1] * 25)
    second = estimate(grades=np.full(60, 7.), CELL_SIZE=10, OUTPUT_VECTOR=tmp_path / name)
    assert second.layer("OUTPUT_VECTOR") is loaded and loaded.featureCount() == 100
    assert np.allclose(np.array(layers.columns(loaded)["estimate"], float), [7] * 100)


def test_a_loaded_raster_shows_the_second_run(tmp_path, project):
    loaded = project.addMapLayer(QgsRasterLayer(estimate(OUTPUT=tmp_path / "a.tif")["OUTPUT"]))
    assert loaded.dataProvider().bandStatistics(1).maximumValue < 700
    estimate(grades=np.full(60, 700.), CELL_SIZE=10, OUTPUT=tmp_path / "a.tif")
    assert loaded.width() == 10 and loaded.dataProvider().sample(QgsPointXY(50, 50), 1)[0] == 700
    assert loaded.dataProvider().bandStatistics(1).maximumValue == 700
    dataset = gdal.Open(str(tmp_path / "a.tif"))
    assert dataset.GetRasterBand(1).GetStatistics(True, True)[1] == 700


def test_a_layer_that_is_being_edited_is_not_replaced(tmp_path, project):
    loaded = project.addMapLayer(QgsVectorLayer(estimate(OUTPUT_VECTOR=tmp_path / "a.gpkg")["OUTPUT_VECTOR"]))
    loaded.startEditing()
    with pytest.raises(Refusal, match="is being edited"):
        estimate(OUTPUT_VECTOR=tmp_path / "a.gpkg")


def test_part_of_a_layer_is_read_even_after_the_layer_is_removed(project):
    samples = project.addMapLayer(layers.points(XY, UTM, z=Z))
    part = QgsProcessingFeatureSourceDefinition(samples.id(), False, 20)
    made = estimate(once(project.removeAllMapLayers), INPUT=part, OUTPUT_VALIDATION="TEMPORARY_OUTPUT")
    assert sorted(made.table("OUTPUT_VALIDATION")["observed"]) == pytest.approx(sorted(Z[:20]))


@pytest.mark.parametrize("extension", ["gpkg", "xlsx"])
def test_a_plain_path_never_replaces_several_tables(tmp_path, extension):
    file, lab = tmp_path / f"mine.{extension}", tmp_path / "lab.csv"
    lab.write_text("x,y,Au_ppm\n1,2,3\n")
    for table in ("one", "two"):
        assert not run("importsamples", INPUT=lab, OUTPUT_COLUMNS=f"{file}|layername={table}").warnings
    with pytest.raises(Refusal, match=r"several tables \(one, two\)"):
        run("importsamples", INPUT=lab, OUTPUT_COLUMNS=file)
