"""Layers and rasters to and from NumPy."""

import numpy as np
from osgeo import gdal, osr
from qgis.core import (NULL, QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry,
                       QgsVectorFileWriter, QgsVectorLayer)

gdal.UseExceptions()


def from_wkt(kind, shapes, crs="", **fields):
    def type_of(values):
        return "string" if any(isinstance(value, str) for value in values) else "double"

    made = QgsVectorLayer(kind + "?" + "&".join(
        f"field=f{i}:{type_of(values)}" for i, values in enumerate(fields.values())),
        "layer", "memory")
    made.dataProvider().renameAttributes(dict(enumerate(fields)))
    made.updateFields()
    made.setCrs(QgsCoordinateReferenceSystem(crs))
    features = []
    for row, shape in enumerate(shapes):
        feature = QgsFeature(made.fields())
        if shape:
            feature.setGeometry(QgsGeometry.fromWkt(shape))
        cells = [values[row] for values in fields.values()]
        feature.setAttributes([cell if cell is None or isinstance(cell, str) else float(cell)
                               for cell in cells])
        features.append(feature)
    assert made.dataProvider().addFeatures(features)[0]
    made.updateExtents()
    return made


def points(xy, crs="", **fields):
    kind = "PointZ" if len(xy) and len(xy[0]) == 3 else "Point"
    return from_wkt(kind, [f"{kind}({' '.join(repr(float(c)) for c in at)})" for at in xy],
                    crs, **fields)


def polygons(shapes, crs="", **fields):
    return from_wkt("MultiPolygon", shapes, crs, **fields)


def ring(left, bottom, right, top):
    return f"({left} {bottom},{right} {bottom},{right} {top},{left} {top},{left} {bottom})"


def box(*edges):
    return f"POLYGON({ring(*edges)})"


def squares(centres, side, crs="", **fields):
    half = side / 2
    return polygons([box(x - half, y - half, x + half, y + half) for x, y in centres],
                    crs, **fields)


def save(layer, path, driver="GPKG"):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = driver
    failure = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(path), layer.transformContext(), options)[0]
    assert failure == QgsVectorFileWriter.NoError
    return str(path)


def columns(layer):
    """Fields by name; "xy", "xyz" and "area" describe the geometries."""
    features = list(layer.getFeatures())
    table = {}
    for index, field in enumerate(layer.fields()):
        cells = [None if feature[index] == NULL else feature[index] for feature in features]
        table[field.name()] = np.array(cells, dtype=float) if field.isNumeric() else cells
    shapes = [feature.geometry() for feature in features]
    if shapes and not any(shape.isEmpty() for shape in shapes):
        table["xy"] = np.array([tuple(shape.centroid().asPoint()) for shape in shapes])
        table["xyz"] = np.c_[table["xy"], [shape.vertexAt(0).z() for shape in shapes]]
        table["area"] = np.array([shape.area() for shape in shapes])
    return table


class Raster(dict):
    """Bands by name, top row first, with NaN for no data."""

    def __init__(self, path):
        dataset = gdal.Open(str(path))
        self.transform, self.wkt = dataset.GetGeoTransform(), dataset.GetProjection()
        for number in range(1, dataset.RasterCount + 1):
            band = dataset.GetRasterBand(number)
            values = band.ReadAsArray().astype(float)
            values[values == band.GetNoDataValue()] = np.nan
            self[band.GetDescription()] = values

    def centres(self):
        rows, across = next(iter(self.values())).shape
        left, width, _, top, _, height = self.transform
        x, y = np.meshgrid(left + (np.arange(across) + .5) * width,
                           top + (np.arange(rows) + .5) * height)
        return np.c_[x.ravel(), y.ravel()]


def write_raster(path, left, top, size, epsg=None, **bands):
    rows, across = np.shape(next(iter(bands.values())))
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), across, rows, len(bands),
                                                   gdal.GDT_Float64)
    dataset.SetGeoTransform((left, size, 0, top, 0, -size))
    if epsg:
        system = osr.SpatialReference()
        system.ImportFromEPSG(epsg)
        dataset.SetProjection(system.ExportToWkt())
    for number, (name, values) in enumerate(bands.items(), 1):
        band = dataset.GetRasterBand(number)
        band.SetDescription(name)
        band.SetNoDataValue(-9999)
        band.WriteArray(np.nan_to_num(np.array(values, dtype=float), nan=-9999))
    dataset.FlushCache()
    return str(path)
