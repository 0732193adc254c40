"""Hands and eyes for the steps that run inside the QGIS desktop."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import processing
from qgis import utils
from qgis.core import QgsApplication, QgsPointXY, QgsProject
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest

from support import layers

FOLDER = Path(os.environ["ORESTAT_DESKTOP_FOLDER"])
PROJECT, WINDOW, CANVAS = QgsProject.instance(), utils.iface.mainWindow(), utils.iface.mapCanvas()
REGISTRY = QgsApplication.processingRegistry()
# Seconds. Only a failure waits this long.
PATIENCE = 90


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QTest.qWait(20)


def photograph(widget, name):
    QTest.qWait(300)
    wait_until(lambda: not CANVAS.isDrawing())
    widget.grab().save(str(FOLDER / f"{name}.png"))


def photograph_screen(name):
    QgsApplication.primaryScreen().grabWindow(0).save(str(FOLDER / f"{name}.png"))


@contextmanager
def longest_pause(doing):
    """Prints how long the window went without answering."""
    beats, pulse = [time.monotonic()], QTimer()
    pulse.timeout.connect(lambda: beats.append(time.monotonic()))
    pulse.start(10)
    yield
    pulse.stop()
    print(f"The longest pause while {doing}: {np.diff(beats + [time.monotonic()]).max():.3f} s", flush=True)


def child(parent, name):
    return parent.findChild(widgets.QWidget, name)


def layer_named(name):
    wait_until(lambda: PROJECT.mapLayersByName(name))
    return PROJECT.mapLayersByName(name)[0]


def halves_of_walker_lake():
    halves = [layers.box(0, 0, 130.5, 300), layers.box(130.5, 0, 260, 300)]
    return PROJECT.addMapLayer(layers.polygons(halves, side=["west", "east"]))


def choose_from_menu(text):
    menu = child(WINDOW, "orestatMenu")
    actions = [action for one in [menu, *menu.findChildren(widgets.QMenu)] for action in one.actions()]
    next(action for action in actions if action.text().startswith(text)).trigger()


def click(widget):
    QTest.mouseClick(widget, Qt.LeftButton)


def click_row(view, text):
    model = view.model()
    rows = [model.index(row, 0) for row in range(model.rowCount())]
    row = next(index for index in rows if index.data().startswith(text))
    view.scrollTo(row)
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=view.visualRect(row).center())


def items_of(box):
    return [box.itemText(index) for index in range(box.count())]


def pick(box, text):
    """Opens a list, waiting for it to offer the text, and picks the shortest item that starts with it."""
    def rows():
        return [(len(item), row) for row, item in enumerate(items_of(box)) if item.startswith(text)]

    wait_until(rows)
    box.showPopup()
    row = min(rows())[1]
    box.view().setCurrentIndex(box.model().index(row, 0))
    QTest.keyClick(box.view(), Qt.Key_Return)


def click_map(x, y):
    pixel = CANVAS.getCoordinateTransform().transform(QgsPointXY(x, y))
    QTest.mouseClick(CANVAS.viewport(), Qt.LeftButton, pos=QPoint(round(pixel.x()), round(pixel.y())))


def zoom_to(layer):
    CANVAS.setExtent(layer.extent().scaled(1.05))
    CANVAS.refresh()


def type_into(line, text):
    line.selectAll()
    QTest.keyClicks(line, text)
    QTest.keyClick(line, Qt.Key_Return)


def dialog_for(name, **parameters):
    dialog = processing.createAlgorithmDialog("orestat:" + name, parameters)
    dialog.resize(900, 700)
    dialog.show()
    return dialog


def widget_of(dialog, parameter, kind=widgets.QWidget):
    widget = dialog.mainWidget().wrappers[parameter].wrappedWidget()
    return widget if isinstance(widget, kind) else widget.findChild(kind)


def value_of(dialog, parameter):
    return dialog.mainWidget().wrappers[parameter].parameterValue()


def run_dialog(dialog):
    """Presses Run, and gives the results and the log."""
    click(dialog.runButton())
    wait_until(lambda: dialog.results() and dialog.runButton().isEnabled())
    QTest.qWait(50)
    outcome = dialog.results(), child(dialog, "txtLog").toPlainText()
    dialog.close()
    return outcome


def idle(widget):
    QTest.qWait(20)
    wait_until(lambda: not widget.property("busy"))
    return widget


def new_project():
    PROJECT.setDirty(False)
    utils.iface.newProject(False)
