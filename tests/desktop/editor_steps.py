"""The variogram editor."""

import numpy as np
from qgis import utils
from qgis.core import QgsApplication
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import QEvent, QPoint, QPointF, Qt
from qgis.PyQt.QtGui import QColor, QMouseEvent
from qgis.PyQt.QtTest import QTest

from desktop.driving import (PROJECT, WINDOW, child, choose_from_menu, click, dialog_for,
                             halves_of_walker_lake, items_of, layer_named, longest_pause, photograph, pick,
                             run_dialog, type_into, value_of, wait_until)
from support import layers


def editor_over(parent):
    editor = [one for one in parent.findChildren(widgets.QDialog, "orestatVariogramEditor")
              if one.isVisible()][-1]
    assert QTest.qWaitForWindowExposed(editor)
    editor.activateWindow()
    return editor


def settled(editor):
    wait_until(lambda: not editor.property("busy"))
    return child(editor, "modelText").text()


def drag_chosen_handle(plot, step):
    """The chosen handle is the one yellow thing in the plot."""
    plot.setFocus()
    wait_until(plot.hasFocus)
    image, yellow = plot.grab().toImage(), QColor(0xf0e442).rgb()
    start = next(QPoint(x, y) / image.devicePixelRatio() for x in range(0, image.width(), 3)
                 for y in range(0, image.height(), 3) if image.pixel(x, y) == yellow)
    QTest.mousePress(plot, Qt.LeftButton, pos=start)
    QgsApplication.sendEvent(plot, QMouseEvent(QEvent.MouseMove, QPointF(start + step), Qt.NoButton,
                                               Qt.LeftButton, Qt.NoModifier))
    QTest.mouseRelease(plot, Qt.LeftButton, pos=start + step)


def edit_a_model_and_run_its_dialog():
    dialog = dialog_for("ordinarykriging", INPUT=layer_named("Walker Lake"), FIELD="V", CELL_SIZE=2)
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

    assert run_dialog(dialog)[0]["MODEL_USED"] == model
    estimate = layer_named("V (ordinary kriging)")
    assert estimate.renderer().type() == "singlebandpseudocolor" and estimate.renderer().band() == 1
    assert model in estimate.metadata().abstract()


def ok_button(editor):
    return editor.findChild(widgets.QDialogButtonBox).button(widgets.QDialogButtonBox.Ok)


def change_the_variable_and_the_grade():
    dialog = dialog_for("ordinarykriging", INPUT=layer_named("Walker Lake"))
    assert value_of(dialog, "FIELD") == "V"
    click(child(dialog, "orestatEditModel"))
    editor = editor_over(dialog)
    of_grades = settled(editor)
    pick(child(editor, "variable"), "Normal scores")
    assert settled(editor) != of_grades and not ok_button(editor).isEnabled()
    assert "needs one of 'Grades'" in child(editor, "status").text()
    click(child(editor, "undo"))
    assert settled(editor) == of_grades and child(editor, "variable").currentText() == "Grades"

    variogram_map = child(editor, "variogramMap")
    small = variogram_map.height()
    editor.resize(1300, 740)
    wait_until(lambda: variogram_map.height() > small)
    QTest.mouseClick(variogram_map, Qt.LeftButton, pos=variogram_map.rect().center() + QPoint(50, -50))
    settled(editor)
    assert child(editor, "azimuths").text() == "45,135" and child(editor, "directions").count() == 3

    pick(child(editor, "field"), "U")
    of_u = settled(editor)
    assert of_u != of_grades
    click(ok_button(editor))
    assert (value_of(dialog, "FIELD"), value_of(dialog, "MODEL")) == ("U", of_u)
    dialog.close()


def edit_one_domains_model():
    halves = halves_of_walker_lake()
    west = 'domain "west": nugget(20000) + spherical(60000, 40)'
    dialog = dialog_for("ordinarykriging", INPUT=layer_named("Walker Lake"), FIELD="V", BOUNDARY=halves,
                        DOMAIN_FIELD="side", MODEL=west)
    click(child(dialog, "orestatEditModel"))
    editor = editor_over(dialog)
    chooser = child(editor, "domain")
    assert items_of(chooser)[1:] == ["east", "west"] and chooser.currentText() == "east"
    fitted = settled(editor)
    in_east = (layers.columns(layer_named("Walker Lake"))["xy"][:, 0] > 130).sum()
    assert child(editor, "status").text().startswith(f"{in_east} samples")
    pick(chooser, "west")
    given = settled(editor)
    assert "20000" in given
    click(ok_button(editor))
    model = value_of(dialog, "MODEL")
    assert f'"east": {fitted}' in model and f'"west": {given}' in model, model
    dialog.close()
    PROJECT.removeMapLayer(halves)


def remove_a_layer_under_the_editor():
    xy = np.random.default_rng(2).uniform(0, 1000, (100000, 2))
    large = PROJECT.addMapLayer(layers.points(xy, Cu=np.sin(xy[:, 0] / 40) + np.cos(xy[:, 1] / 70)))
    PROJECT.layerTreeRoot().findLayer(large).setItemVisibilityChecked(False)
    utils.iface.setActiveLayer(large)
    with longest_pause("the editor fits 100,000 samples"):
        choose_from_menu("Variogram Editor")
        editor = editor_over(WINDOW)
        assert editor.property("busy"), "the work must not run on the interface's thread"
        assert settled(editor) and "subsample" in child(editor, "status").text()
    child(editor, "variable").setCurrentIndex(2)
    PROJECT.removeMapLayer(large)
    settled(editor)
    editor.close()
