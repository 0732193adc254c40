"""The tutorial, from its dialogs alone, and the other lists and aids that dialogs have."""

import re

import numpy as np
from processing.core.ProcessingResults import resultsList
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from desktop.driving import (CANVAS, FOLDER, PROJECT, WINDOW, child, choose_from_menu, click, click_map,
                             dialog_for, items_of, layer_named, new_project, photograph, pick, run_dialog,
                             tick_with_the_mouse, value_of, wait_until, widget_of, zoom_to)
from support import layers, tutorial


def choose(dialog, **choices):
    for parameter, texts in choices.items():
        for text in texts.split(";"):
            pick(widget_of(dialog, parameter, widgets.QComboBox), text)


def enter(dialog, **numbers):
    for parameter, text in numbers.items():
        line = widget_of(dialog, parameter, widgets.QLineEdit)
        line.setFocus()
        line.selectAll()
        QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key_Tab)


def choose_the_lens_tables(dialog):
    for table in ("collars", "surveys", "assays", "lithology"):
        choose(dialog, **{table.upper(): f"Synthetic lens: {table}"})
    wait_until(lambda: value_of(dialog, "FIELD") == "Zn_pct")


def load_the_lens():
    new_project()
    choose_from_menu("Synthetic Zinc-Lead Lens")
    collars = layer_named("Synthetic lens: collars")
    wait_until(lambda: CANVAS.extent().contains(collars.extent()) and CANVAS.extent().height() < 2000)
    photograph(WINDOW, "collars")


def find_the_intercepts():
    dialog = dialog_for("intercepts")
    for table in ("collars", "surveys", "assays", "lithology"):
        assert value_of(dialog, table.upper()) == layer_named(f"Synthetic lens: {table}").id()
    choose_the_lens_tables(dialog)
    assert items_of(widget_of(dialog, "FIELD")) == ["Zn_pct", "Pb_pct", "density"]
    assert widget_of(dialog, "DOMAIN_FIELD").lineEdit().placeholderText().startswith("rock")
    choose(dialog, OTHER_FIELDS="Pb_pct", DOMAIN_CODE="SHALE;BANDED;MASSIVE;SHALE", DENSITY_FIELD="density")
    assert value_of(dialog, "DOMAIN_CODE") == "BANDED;MASSIVE"
    for area in dialog.mainWidget().findChildren(widgets.QScrollArea):
        area.ensureWidgetVisible(widget_of(dialog, "DOMAIN_CODE"), 0, 15)
    photograph(dialog, "intercepts")
    log = run_dialog(dialog)[1]
    assert "“Orebody dip direction”" in log and "Set DIP " not in log


def tick_codes_with_the_mouse():
    dialog = dialog_for("intercepts")
    choose_the_lens_tables(dialog)
    box = widget_of(dialog, "DOMAIN_CODE")
    for area in dialog.mainWidget().findChildren(widgets.QScrollArea):
        area.ensureWidgetVisible(box, 0, 150)
    seen = []
    for code in ("BANDED", "MASSIVE", "BANDED"):
        tick_with_the_mouse(box, code)
        seen.append(value_of(dialog, "DOMAIN_CODE"))
    dialog.close()
    assert seen == ["BANDED", "BANDED;MASSIVE", "MASSIVE"], seen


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


def lay_them_on_the_lens():
    dialog = dialog_for("projecttosection")
    choose(dialog, INPUT="Zn (intercepts)")
    photograph(dialog, "section")
    run_dialog(dialog)
    zoom_to(layer_named("Zn (intercepts) (section)"))


def estimate_the_resource():
    dialog = dialog_for("estimateresource")
    choose(dialog, INPUT="Zn (intercepts) (section)")
    assert [value_of(dialog, name) for name in ("FIELD", "THICKNESS_FIELD", "DENSITY_FIELD")] == [
        "grade", "thickness", "density"]
    # QGIS's own list of fields opens over the dialog.
    click(widget_of(dialog, "OTHER_FIELDS", widgets.QToolButton))
    fields = child(dialog, "mSelectionList")
    wait_until(fields.isVisible)
    fields.model().findItems("Pb_pct")[0].setCheckState(Qt.Checked)
    click(fields.parent().findChild(widgets.QDialogButtonBox).button(widgets.QDialogButtonBox.Ok))
    enter(dialog, CUTOFFS=tutorial.CUTOFFS, CELL_SIZE="10", CLASS_SPACINGS=tutorial.CLASS_SPACINGS)
    photograph(dialog, "resource")
    run_dialog(dialog)
    table = layer_named("Zn, Pb (resource): Resource table")
    tutorial.assert_as_printed(layers.columns(table))
    shown = table.editorWidgetSetup(table.fields().indexOf("grade")).config()["Precision"]
    assert shown in (2, 3) and resultsList.getResults()[-1].name == "Estimate resource report"
    order = [layer.name() for layer in PROJECT.layerTreeRoot().layerOrder()]
    assert order.index("Zn, Pb (resource)") > order.index("Zn (intercepts) (section)"), order


def find_the_cutoffs_offered_again():
    dialog = dialog_for("gradetonnage")
    assert value_of(dialog, "CUTOFFS") == tutorial.CUTOFFS
    dialog.close()


def run_the_same_as_one_model():
    dialog = dialog_for("drillholestostatement", CELL_SIZE=20, REALISATIONS=20,
                        CLASS_SPACINGS=tutorial.CLASS_SPACINGS)
    choose_the_lens_tables(dialog)
    choose(dialog, DOMAIN_CODE="BANDED;MASSIVE", DENSITY_FIELD="density")
    before = set(PROJECT.mapLayers())
    log = run_dialog(dialog)[1]
    tonnes = float(re.search(r"Above 0 % \D*([\d,]+) t", log)[1].replace(",", ""))
    assert abs(tonnes / tutorial.printed()["total", 0][0] - 1) < .03, "the density must reach the last step"
    PROJECT.removeMapLayers(list(set(PROJECT.mapLayers()) - before))
