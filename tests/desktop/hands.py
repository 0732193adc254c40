"""A mouse and a keyboard outside the process. Events pass through the X server and the window manager, so
the focus moves as it does for a person. Only looking, and scrolling a dialog, are done from inside."""

import subprocess

from qgis.core import QgsPointXY
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import QPoint, Qt, QTimer
from qgis.PyQt.QtGui import QCursor
from qgis.PyQt.QtTest import QTest

from desktop.driving import CANVAS, WINDOW, items_of, photograph_screen, wait_until

APPLICATION = widgets.QApplication


def send(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)
    QCursor.pos()  # once the server has answered this, it has delivered the events
    QTest.qWait(20)


def click(widget, at=None, button=1, times=1):
    """`at` gives the place in the widget, which may still be moving."""
    def place():
        return widget.mapToGlobal(at() if at else widget.rect().center())

    def pointer_is_there():
        for area in widget.window().findChildren(widgets.QScrollArea):
            if area.widget() and area.widget().isAncestorOf(widget) and not at:
                area.ensureWidgetVisible(widget, 0, 40)
        send("mousemove", place().x(), place().y())
        under = APPLICATION.widgetAt(QCursor.pos())
        return QCursor.pos() == place() and widget.isEnabled() and under and widget.isAncestorOf(under)

    wait_until(lambda: pointer_is_there() and pointer_is_there())  # twice, so that a layout has settled
    send("click", "--repeat", times, "--delay", 20, button)


def write(line, text, then="Tab"):
    click(line)
    wait_until(line.hasFocus)
    send("key", "ctrl+a")
    send("type", "--delay", 2, text)
    wait_until(lambda: line.text() == text)
    if then:
        send("key", then)


def rows_of(model, *parent):
    for row in range(model.rowCount(*parent)):
        index = model.index(row, 0, *parent)
        yield index
        yield from rows_of(model, index)


def click_row(view, text, tick=False, **how):
    """The shortest row that starts with the text."""
    def rows():
        return [index for index in rows_of(view.model()) if str(index.data()).startswith(text)]

    def place():
        index = min(rows(), key=lambda index: len(index.data()))
        view.scrollTo(index)
        box = view.visualRect(index)
        return QPoint(box.left() + (10 if tick else min(40, box.width() // 2)), box.center().y())

    wait_until(lambda: view.isVisible() and rows())
    click(view.viewport(), place, **how)


def pick(box, *texts):
    """A list of ticks stays open, so several are clicked in one opening."""
    wait_until(lambda: any(item.startswith(texts[0]) for item in items_of(box)))
    for area in box.window().findChildren(widgets.QScrollArea):
        if area.isAncestorOf(box):
            area.ensureWidgetVisible(box, 0, 60)
    click(box, lambda: QPoint(box.width() - 8, box.height() // 2))
    for text in texts:
        click_row(box.view(), text)
    if box.itemData(0, Qt.CheckStateRole) is not None and box.view().isVisible():
        send("key", "Escape")
    wait_until(lambda: not box.view().isVisible())


def open_tab(tabs, index):
    click(tabs.tabBar(), lambda: tabs.tabBar().tabRect(index).center())
    wait_until(lambda: tabs.currentIndex() == index)


def choose_from_menu(*titles):
    menu = WINDOW.menuBar()
    for title in titles:
        wait_until(menu.isVisible)
        action = next(one for one in menu.actions() if one.text().replace("&", "").rstrip("…") == title)
        click(menu, lambda: menu.actionGeometry(action).center())
        menu = action.menu()


def click_map(x, y, button=1):
    """Gives the place of the pixel that was clicked."""
    transform = CANVAS.getCoordinateTransform()
    pixel = transform.transform(QgsPointXY(x, y)).toQPointF().toPoint()
    click(CANVAS.viewport(), lambda: pixel, button)
    return tuple(transform.toMapCoordinates(pixel))


def in_dialog(open_it, use):
    """QGIS runs a dialog in a loop of its own, which returns only when it closes. So `use` is called from
    inside that loop, and must end by closing the dialog."""
    def dialogs():
        return {one for one in APPLICATION.topLevelWidgets()
                if isinstance(one, widgets.QDialog) and one.isVisible() and one.isActiveWindow()}

    def look():
        for dialog in dialogs() - before:
            timer.stop()
            try:
                outcome.append(use(dialog))
            except Exception as failure:
                photograph_screen("failed_in_dialog")
                outcome.append(failure)
                dialog.close()

    before, outcome, timer = dialogs(), [], QTimer()
    timer.timeout.connect(look)
    timer.start(20)
    open_it()
    wait_until(lambda: outcome)
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def choose_file(open_it, path):
    def use(dialog):
        line = dialog.findChild(widgets.QLineEdit, "fileNameEdit")
        line.setCompleter(None)  # its list would lie over the button
        write(line, str(path), then="Return")

    in_dialog(open_it, use)
    wait_until(lambda: not isinstance(APPLICATION.activeModalWidget(), widgets.QFileDialog))


def press(parent, standard):
    click(next(box.button(standard) for box in parent.findChildren(widgets.QDialogButtonBox)
               if box.isVisible() and box.button(standard)))
