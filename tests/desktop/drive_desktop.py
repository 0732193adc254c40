"""Runs inside the QGIS desktop (qgis --code) and uses the plugin as a person would.

It writes what happened to $ORESTAT_DESKTOP_FOLDER/outcome.txt, beside its screenshots.
"""

import os
import sys
import time
import traceback
from pathlib import Path

import numpy as np
import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerDialog import ModelerDialog
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QMouseEvent
from qgis.PyQt.QtTest import QTest

sys.path.insert(0, os.environ["ORESTAT_TESTS"])
from support import layers  # noqa: E402

FOLDER = Path(os.environ["ORESTAT_DESKTOP_FOLDER"])
PROJECT, WINDOW = QgsProject.instance(), utils.iface.mainWindow()
REGISTRY = QgsApplication.processingRegistry()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QTest.qWait(20)


def photograph(widget, name):
    QTest.qWait(400)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def child(parent, name):
    return parent.findChild(widgets.QWidget, name)


def layer_named(name):
    wait_until(lambda: PROJECT.mapLayersByName(name))
    return PROJECT.mapLayersByName(name)[0]


def choose_from_menu(text):
    menu = child(WINDOW, "orestatMenu")
    actions = [action for one in [menu, *menu.findChildren(widgets.QMenu)]
               for action in one.actions()]
    next(action for action in actions if action.text().startswith(text)).trigger()


def dialog_for(name, **parameters):
    dialog = processing.createAlgorithmDialog("orestat:" + name, parameters)
    dialog.resize(900, 680)
    dialog.show()
    return dialog


def editor_over(parent):
    editor = [one for one in parent.findChildren(widgets.QDialog, "orestatVariogramEditor")
              if one.isVisible()][-1]
    editor.activateWindow()
    return editor


def settled(editor):
    wait_until(lambda: not editor.property("busy"))
    return child(editor, "modelText").text()


def type_into(line, text):
    line.selectAll()
    QTest.keyClicks(line, text)
    QTest.keyClick(line, Qt.Key_Return)


def drag_chosen_handle(plot, step):
    """The chosen handle is the one yellow thing in the plot."""
    plot.setFocus()
    wait_until(plot.hasFocus)
    image, yellow = plot.grab().toImage(), QColor(0xf0e442).rgb()
    start = next(QPoint(x, y) for x in range(0, image.width(), 3)
                 for y in range(0, image.height(), 3) if image.pixel(x, y) == yellow)
    QTest.mousePress(plot, Qt.LeftButton, pos=start)
    QgsApplication.sendEvent(plot, QMouseEvent(QEvent.MouseMove, QPointF(start + step), Qt.NoButton,
                                               Qt.LeftButton, Qt.NoModifier))
    QTest.mouseRelease(plot, Qt.LeftButton, pos=start + step)


def load_plugin_and_samples():
    assert utils.loadPlugin("orestat") and utils.startPlugin("orestat")
    choose_from_menu("Synthetic Gold Vein")
    choose_from_menu("Walker Lake")
    assert layer_named("Walker Lake").featureCount() == 470
    assert len(PROJECT.mapLayers()) == 5


def edit_a_model_and_run_its_dialog():
    dialog = dialog_for("ordinarykriging", INPUT=layer_named("Walker Lake"), FIELD="V", CELL_SIZE=2)
    photograph(dialog, "dialog")
    child(dialog, "orestatEditModel").click()
    editor = editor_over(dialog)
    fitted = settled(editor)
    assert fitted.startswith("nugget(") and "470 samples" in child(editor, "status").text()

    plot = child(editor, "plot")
    QTest.keyClick(plot, Qt.Key_Space)
    drag_chosen_handle(plot, QPoint(60, 30))
    dragged = settled(editor)
    assert dragged != fitted and "(before: –)" not in child(editor, "status").text()
    QTest.keyClick(plot, Qt.Key_Right)
    assert settled(editor) != dragged
    for wanted in (dragged, fitted):
        child(editor, "undo").click()
        assert settled(editor) == wanted

    type_into(child(editor, "modelText"), "nugget(1) + spherical(2, oops)")
    assert "column 26" in child(editor, "status").text()
    type_into(child(editor, "modelText"), "nugget(1) + spherical(2, 30)")
    child(editor, "add").click()
    assert settled(editor).count("spherical") == 2
    child(editor, "remove").click()
    type_into(child(editor, "azimuths"), "160,70")
    child(editor, "fit").click()
    anisotropic = settled(editor)
    assert "azimuth=160" in anisotropic, anisotropic
    child(editor, "lags").item(0, 4).setText("0")
    child(editor, "fit").click()
    model = settled(editor)
    assert model != anisotropic
    photograph(editor, "editor")
    editor.accept()
    assert child(dialog, "orestatModelText").text() == model

    dialog.runButton().click()
    estimate = layer_named("V (ordinary kriging)")
    assert dialog.results()["MODEL_USED"] == model
    assert estimate.renderer().type() == "singlebandpseudocolor" and estimate.renderer().band() == 1
    assert model in estimate.metadata().abstract()
    dialog.close()
    show_map(estimate)


def show_map(layer):
    PROJECT.layerTreeRoot().findLayer(layer).setExpanded(True)
    toolbox = child(WINDOW, "ProcessingToolbox")
    toolbox.show()
    toolbox.findChild(widgets.QLineEdit).setText("orestat")
    WINDOW.resize(1360, 760)
    WINDOW.resizeDocks([toolbox, child(WINDOW, "Layers")], [340, 260], Qt.Horizontal)
    child(WINDOW, "Browser").hide()
    utils.iface.mapCanvas().setExtent(layer.extent().buffered(10))
    utils.iface.mapCanvas().refresh()
    QTest.qWait(800)
    photograph(WINDOW, "map")


def run_a_batch_of_three_fields():
    dialog = BatchAlgorithmDialog(REGISTRY.createAlgorithmById("orestat:ordinarykriging"), WINDOW)
    dialog.show()
    panel, context = dialog.mainWidget(), processing.tools.dataobjects.createContext()
    xy = np.random.default_rng(1).uniform(0, 100, (80, 2))
    assays = PROJECT.addMapLayer(layers.points(xy, a=xy[:, 0], b=xy[:, 0] + 100, c=xy[:, 0] + 200))
    panel.addRow(2)
    for row, field in enumerate("abc"):
        values = {"INPUT": assays.id(), "FIELD": field, "MODEL": "nugget(1)" if row else ""}
        for wrapper in filter(None, panel.wrappers[row]):
            if wrapper.parameterDefinition().name() in values:
                wrapper.setParameterValue(values[wrapper.parameterDefinition().name()], context)
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(FOLDER / f"{field}.tif"))
    dialog.runAlgorithm()
    wait_until(dialog.runButton().isEnabled)  # later versions run a batch in the background
    means = [layers.Raster(FOLDER / f"{field}.tif")["estimate"].mean() for field in "abc"]
    assert np.allclose(means, [50, 150, 250], atol=8), means
    dialog.close()


def open_and_run_a_bundled_model():
    choose_from_menu("Drillholes to tonnes")
    designer = ModelerDialog.dlgs[-1]
    assert designer.model().validate()[0] and len(designer.model().childAlgorithms()) == 6
    designer.resize(1360, 760)
    QTest.qWait(200)
    designer.findChild(widgets.QAction, "mActionZoomToItems").trigger()
    photograph(designer, "modeler")
    designer.close()
    tables = {key.upper(): layer_named(f"Synthetic vein: {key}")
              for key in ("collars", "surveys", "assays")}
    dialog = dialog_for("drillholestotonnes", FIELD="Au", CUTOFF=.5, DIP=70, DIP_DIRECTION=130,
                        CUTOFFS="2,4", **tables)
    dialog.runButton().click()
    assert layers.columns(layer_named("Table"))["tonnes"][0] > 2e5
    assert layer_named("grade (ordinary kriging)").renderer().type() == "graduatedSymbol"
    dialog.close()


def remove_a_layer_under_the_editor():
    xy = np.random.default_rng(2).uniform(0, 1000, (100000, 2))
    large = PROJECT.addMapLayer(layers.points(xy, z=np.sin(xy[:, 0] / 40) + np.cos(xy[:, 1] / 70)))
    PROJECT.layerTreeRoot().findLayer(large).setItemVisibilityChecked(False)
    utils.iface.setActiveLayer(large)
    choose_from_menu("Variogram Editor")
    editor, beats, pulse = editor_over(WINDOW), [], QTimer()
    pulse.timeout.connect(lambda: beats.append(time.monotonic()))
    pulse.start(10)
    child(editor, "field").setField("z")
    assert editor.property("busy"), "the work must not run on the interface's thread"
    assert settled(editor) and "subsample" in child(editor, "status").text()
    print(f"The longest pause at 100,000 samples: {np.diff(beats).max():.3f} s", flush=True)
    child(editor, "variable").setCurrentIndex(2)
    PROJECT.removeMapLayer(large)
    settled(editor)
    editor.close()


def interrupt_runs_and_disable_the_plugin():
    samples = layer_named("Walker Lake")
    running = dialog_for("ordinarykriging", INPUT=samples, FIELD="V", CELL_SIZE=.02)
    running.runButton().click()
    wait_until(lambda: any(task.progress() > 15 for task in QgsApplication.taskManager().tasks()))
    running.close()
    waiting = dialog_for("idw", INPUT=samples, FIELD="V")
    assert utils.unloadPlugin("orestat")
    assert REGISTRY.providerById("orestat") is None and child(WINDOW, "orestatMenu") is None
    waiting.runButton().click()
    layer_named("V (inverse distance)")
    PROJECT.removeMapLayer(samples)
    QgsApplication.taskManager().cancelAll()
    wait_until(lambda: QgsApplication.taskManager().countActiveTasks() == 0)
    assert utils.loadPlugin("orestat") and utils.startPlugin("orestat")
    assert REGISTRY.algorithmById("orestat:fitkrigecount") and child(WINDOW, "orestatMenu")


def drive():
    with open(FOLDER / "outcome.txt", "w", buffering=1) as outcome:
        try:
            for step in (load_plugin_and_samples, edit_a_model_and_run_its_dialog,
                         run_a_batch_of_three_fields, open_and_run_a_bundled_model,
                         remove_a_layer_under_the_editor, interrupt_runs_and_disable_the_plugin):
                step()
                print(step.__name__, file=outcome)
            print("finished", file=outcome)
        except Exception:
            traceback.print_exc(file=outcome)
            QgsApplication.primaryScreen().grabWindow(0).save(str(FOLDER / "failure.png"))
    os._exit(0)


QTimer.singleShot(500, drive)
