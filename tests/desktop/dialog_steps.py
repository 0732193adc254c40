"""The lists and aids that dialogs have."""

import os
import re

import numpy as np
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition, QgsUnitTypes
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtTest import QTest

from desktop.driving import (CANVAS, FOLDER, PROJECT, REGISTRY, child, click, click_map, dialog_for,
                             layer_named, photograph, pick, run_dialog, value_of, wait_until, widget_of,
                             zoom_to)
from support import layers, tutorial


def choose(dialog, **choices):
    for parameter, texts in choices.items():
        for text in texts.split(";"):
            pick(widget_of(dialog, parameter, widgets.QComboBox), text)


def find_the_samples_in_metres():
    assert PROJECT.crs().mapUnits() == CANVAS.mapUnits() == QgsUnitTypes.DistanceMeters


def find_an_example_in_each_empty_box():
    bare, seen = [], set()
    for algorithm in REGISTRY.providerById("orestat").algorithms():
        texts = {one.name() for one in algorithm.parameterDefinitions()
                 if one.type() in ("string", "orestat_text")}
        if texts <= seen and not os.environ.get("ORESTAT_EVERY_DIALOG"):
            continue
        seen |= texts
        dialog = dialog_for(algorithm.name())
        bare += [(algorithm.name(), name) for name in texts
                 if not isinstance(widget_of(dialog, name), widgets.QComboBox)
                 and not widget_of(dialog, name, widgets.QLineEdit).placeholderText()]
        if os.environ.get("ORESTAT_EVERY_DIALOG"):
            dialog.resize(900, 1000)
            photograph(dialog, "dialog_" + algorithm.name())
        dialog.close()
    assert not bare, f"add them to processing/interactive/examples.cpp: {bare}"


def limit_the_features_of_a_file():
    xy = np.random.default_rng(1).uniform(0, 100, (50, 2))
    path = layers.save(layers.points(xy, "EPSG:32633", Cu_pct=xy[:, 0]), FOLDER / "limited.gpkg")
    dialog = dialog_for("idw", INPUT=QgsProcessingFeatureSourceDefinition(path, False, 20), FIELD="Cu_pct")
    before = set(PROJECT.mapLayers())
    assert run_dialog(dialog)[0]["SAMPLES_USED"] == 20
    PROJECT.removeMapLayers(list(set(PROJECT.mapLayers()) - before))


def run_twice_to_one_file():
    xy, before = np.random.default_rng(1).uniform(0, 100, (50, 2)), set(PROJECT.mapLayers())
    samples = PROJECT.addMapLayer(layers.points(xy, "EPSG:32633", Cu=xy[:, 0] / 100, Zn=xy[:, 0] + 500))
    for field in ("Cu", "Zn"):
        output = QgsProcessingOutputLayerDefinition(str(FOLDER / "twice.tif"), PROJECT)
        run_dialog(dialog_for("idw", INPUT=samples, FIELD=field, OUTPUT=output))
    [shown] = [layer for layer in PROJECT.mapLayers().values() if layer.source().endswith("twice.tif")]
    assert shown.dataProvider().sample(shown.extent().center(), 1)[0] > 500
    assert shown.renderer().classificationMin() > 499, "the colours must be those of the new grades"
    PROJECT.removeMapLayers(list(set(PROJECT.mapLayers()) - before))


def follow_a_grades_unit():
    xy, before = np.random.default_rng(1).uniform(0, 100, (50, 2)), set(PROJECT.mapLayers())
    samples = PROJECT.addMapLayer(layers.points(xy, "EPSG:32633", Au_ppb=xy[:, 0] + 500))
    dialog = dialog_for("estimateresource", INPUT=samples, FIELD="Au_ppb")
    wait_until(lambda: value_of(dialog, "GRADE_UNIT") == 3)
    dialog.close()
    PROJECT.removeEntry("orestat", "GRADE_UNIT")
    output = QgsProcessingOutputLayerDefinition(str(FOLDER / "gold.gpkg"), PROJECT)
    run_dialog(dialog_for("idw", INPUT=samples, FIELD="Au_ppb", OUTPUT_VECTOR=output))
    [blocks] = [layer for layer in PROJECT.mapLayers().values() if "gold.gpkg" in layer.source()]
    dialog = dialog_for("gradetonnage", INPUT_BLOCKS=blocks)
    wait_until(lambda: value_of(dialog, "GRADE_UNIT") == 3)
    dialog.close()
    PROJECT.removeEntry("orestat", "GRADE_UNIT")
    PROJECT.removeMapLayers(list(set(PROJECT.mapLayers()) - before))


def draw_a_section():
    zoom_to(layer_named("Zn (intercepts)"))
    dialog = dialog_for("projecttosection", INPUT=layer_named("Zn (intercepts)"))
    click(child(dialog, "orestatDrawSection"))
    click_map(3900, 7900)
    click_map(4100, 7900)
    x, y, _, dip, direction = map(float, value_of(dialog, "PLANE").split(","))
    assert np.allclose([x, y, dip, direction], [3900, 7900, 90, 180], atol=CANVAS.mapUnitsPerPixel())
    assert dialog.isVisible() and not dialog.isMinimized()
    click(child(dialog, "orestatDrawSection"))
    dialog.close()
    QTest.qWait(50)
    click_map(3900, 7900)


def find_the_cutoffs_offered_again():
    dialog = dialog_for("gradetonnage")
    assert value_of(dialog, "CUTOFFS") == tutorial.CUTOFFS
    dialog.close()


def run_the_same_as_one_model():
    dialog = dialog_for("drillholestostatement", CELL_SIZE=20, REALISATIONS=20)
    wait_until(lambda: value_of(dialog, "FIELD") == "Zn_pct")
    choose(dialog, DOMAIN_CODE="BANDED;MASSIVE", DENSITY_FIELD="density")
    before = set(PROJECT.mapLayers())
    log = run_dialog(dialog)[1]
    tonnes = float(re.search(r"Above 0 % \D*([\d,]+) t", log)[1].replace(",", ""))
    assert abs(tonnes / tutorial.printed()["total", 0][0] - 1) < .03, "the density must reach the last step"
    PROJECT.removeMapLayers(list(set(PROJECT.mapLayers()) - before))
