"""Every format that QGIS offers keeps a result, or says what it lost, or is refused before the work."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterFileWriter, QgsRasterLayer, QgsVectorFileWriter

from support import data, layers
from support.session import TEMPORARY, Log, Refusal, run

XY, Z = data.scattered()
IN_FEET, ORIGIN = "EPSG:2222", np.array([7e5, 4e5])
CRSS = [IN_FEET, ""]


def estimate(name, crs, log=None, **output):
    """The north-east of the grid is beyond the search, and stays empty."""
    return run(name, log, INPUT=layers.points(XY + ORIGIN, crs, z=Z), FIELD="z", CELL_SIZE=20,
               SEARCH_RADIUS=25,
               EXTENT="700000,700140,400000,400120", **output)


def same_crs(layer, crs):
    if not crs:
        return not layer.crs().isValid() or not layer.crs().toProj() or "ndefined" in layer.crs().toWkt()
    return layer.crs().toProj() == QgsCoordinateReferenceSystem(crs).toProj()


def attempt(name, crs, folder, **output):
    """Gives None for a refusal, which must come early, leave nothing and not blame the disk."""
    log = Log()
    try:
        return estimate(name, crs, log, **output)
    except Refusal as refusal:
        assert "disk" not in str(refusal) and not list(folder.iterdir()), refusal
        assert max(log.steps, default=0) <= 10 or "store as 0" in str(refusal), refusal
        return None


def raster_faults(path, crs, truth):
    dataset = gdal.Open(path)
    if dataset.RasterCount != len(truth):
        return ["bands"]
    found, faults = layers.Raster(path), [] if same_crs(QgsRasterLayer(path), crs) else ["CRS"]
    for number, wanted in enumerate(truth.values(), 1):
        band = dataset.GetRasterBand(number)
        values = np.where(band.GetMaskBand().ReadAsArray() > 0, band.ReadAsArray(), np.nan)
        values = values[::-1] if found.transform[5] > 0 else values
        if values.shape != wanted.shape or not np.allclose(values, wanted, rtol=1e-5, equal_nan=True):
            faults.append("values")
    if len(truth) > 1 and list(found) != list(truth):
        faults.append("names")
    if not np.allclose(np.sort(found.centres(), axis=0), np.sort(truth.centres(), axis=0), rtol=0, atol=.1):
        faults.append("position")
    return faults


@pytest.mark.parametrize("crs", CRSS)
@pytest.mark.parametrize("name, more", [("nearestneighbour", {}), ("idw", {"DIAGNOSTICS": True})],
                         ids=["one band", "several"])
def test_raster_formats(tmp_path, name, more, crs):
    truth, whole = estimate(name, crs, OUTPUT=TEMPORARY, **more).raster(), set()
    assert np.isnan(truth["estimate"]).any()
    for extension in sorted(set(QgsRasterFileWriter.supportedFormatExtensions()) | {"asc", "xyz", "nc",
                                                                                    "png"}):
        (tmp_path / extension).mkdir()
        made = attempt(name, crs, tmp_path / extension, OUTPUT=tmp_path / extension / f"a.{extension}",
                       **more)
        if made and "does not keep" not in made.warnings:
            assert not raster_faults(made["OUTPUT"], crs, truth), extension
            whole.add(extension)
    assert {"tif", "img"} <= whole


@pytest.mark.parametrize("crs", CRSS)
@pytest.mark.parametrize("output, columns", [("OUTPUT_VECTOR", ["estimate"]),
                                             ("OUTPUT_VALIDATION", ["observed", "estimate"])])
def test_vector_formats(tmp_path, output, columns, crs):
    truth, whole = estimate("idw", crs, **{output: TEMPORARY}).table(output), set()
    for extension in sorted(set(QgsVectorFileWriter.supportedFormatExtensions()) | {"json", "geojsonl",
                                                                                    "mif"}):
        (tmp_path / extension).mkdir()
        made = attempt("idw", crs, tmp_path / extension, **{output: tmp_path / extension / f"a.{extension}"})
        if not made or "does not keep" in made.warnings:
            continue
        table = made.table(output)
        for column in columns:
            found = np.array([value or np.nan for value in table[column]], float)
            assert np.allclose(np.sort(found), np.sort(truth[column]), rtol=1e-5, equal_nan=True), extension
        if extension != "csv":
            assert np.allclose(np.sort(table["xy"], 0), np.sort(truth["xy"], 0), rtol=0, atol=.1), extension
        assert same_crs(made.layer(output), crs), extension
        whole.add(extension)
    assert {"gpkg", "sqlite", "fgb"} <= whole


@pytest.mark.parametrize("output, name, lost", [
    ("OUTPUT", "a.rst", "CRS"), ("OUTPUT", "a.xyz", "unit of length"),
    ("OUTPUT_VECTOR", "a.csv", "unit of length"),
    ("OUTPUT_VECTOR", "a.tab", "CRS"), ("OUTPUT_VECTOR", "a.xlsx", "geometry")])
def test_a_loss_is_named(tmp_path, output, name, lost):
    made = run("nearestneighbour", INPUT=layers.points(XY + (9e5, 3e5), "EPSG:2136", z=Z), FIELD="z",
               **{output: tmp_path / name})
    assert lost in made.warnings.partition("does not keep")[2]


def test_bands_that_become_separate_rasters_are_named(tmp_path):
    assert "separate rasters" in estimate("idw", IN_FEET, DIAGNOSTICS=True, OUTPUT=tmp_path / "a.nc").warnings


@pytest.mark.parametrize("name", ["a.mif", "a.json", "a.geojsonl"])
def test_files_that_qgis_would_name_differently(tmp_path, name):
    made = run("idw", INPUT=layers.points(XY + (5e5, 7e6), "EPSG:32750", z=Z), FIELD="z",
               OUTPUT_VALIDATION=tmp_path / name)
    assert made["OUTPUT_VALIDATION"] == str(tmp_path / name)
    assert sorted(made.table("OUTPUT_VALIDATION")["observed"]) == pytest.approx(sorted(Z))


def test_a_table_as_a_shapefile_is_its_dbf(tmp_path):
    made = run("gradetonnage", INPUT_BLOCKS=layers.squares([(5, 5)], 10, estimate=[2]), CUTOFFS="0",
               OUTPUT=tmp_path / "a.shp")
    assert made["OUTPUT"].endswith("a.dbf") and made.table()["tonnes"] == pytest.approx([100])
