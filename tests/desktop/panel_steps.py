"""The results panel and its block inspector."""

import json
import os

import numpy as np
import processing
from qgis import utils
from qgis.core import (QgsMapRendererSequentialJob, QgsMapSettings, QgsPointXY, QgsRasterLayer, QgsRectangle,
                       QgsVectorLayer)
from qgis.PyQt import QtWidgets as widgets
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtTest import QTest

from desktop.driving import (CANVAS, FOLDER, PROJECT, WINDOW, child, choose_from_menu, click, click_map,
                             click_row, halves_of_walker_lake, idle, layer_named, longest_pause, new_project,
                             photograph, pick, type_into, wait_until, zoom_to)
from support import drilling, layers


def panel_on(layer):
    panel = child(WINDOW, "orestatResults")
    if not panel.isVisible():
        choose_from_menu("OreStat Results")
    pick(child(idle(panel), "resultLayer"), layer.name())
    zoom_to(layer)
    return idle(panel)


def open_tab(panel, tabs, index):
    bar = child(panel, tabs).tabBar()
    QTest.mouseClick(bar, Qt.LeftButton, pos=bar.tabRect(index).center())


def slide_to(panel, cutoff):
    open_tab(panel, "resultTabs", 0)
    slider = child(panel, "cutoffSlider")
    QTest.keyClick(slider, Qt.Key_Home)
    for _ in range(slider.maximum()):
        if child(panel, "cutoff").property("exact") < cutoff:
            QTest.keyClick(slider, Qt.Key_Right)
    assert child(panel, "cutoff").property("exact") == cutoff
    return figures_of(panel)


def figures_of(panel):
    return [float(child(panel, name).toolTip().replace(",", "")) for name in ("tonnes", "grade", "metal")]


def row_of(table, cutoff, of_class=None):
    columns = layers.columns(table)
    row = np.flatnonzero((columns["cutoff"] == cutoff)
                         & (np.equal(columns["class"], of_class) if of_class else True))[-1]
    return [columns[name][row] for name in ("tonnes", "grade", "metal")]


def inspect(panel, x, y):
    open_tab(panel, "resultTabs", 1)
    click_map(x, y)
    summary, samples = child(idle(panel), "blockSummary"), child(panel, "blockSamples")
    weights = [float(samples.item(row, 3).text()) for row in range(samples.rowCount())]
    return summary.property("estimate"), weights, summary.text()


def value_at(raster, x, y, band=1):
    return raster.dataProvider().sample(QgsPointXY(x, y), band)[0]


def brightness():
    QTest.qWait(100)
    wait_until(lambda: not CANVAS.isDrawing())
    image = CANVAS.grab().toImage().scaled(1, 1, transformMode=Qt.SmoothTransformation)
    return image.pixelColor(0, 0).lightness()


def show_only(layer):
    for node in PROJECT.layerTreeRoot().findLayers():
        node.setItemVisibilityChecked(node.layer() == layer)
        node.setExpanded(node.layer() == layer)


def colour_at(layer, x, y):
    """As a print shows it, with nothing of the panel's."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setExtent(QgsRectangle(x - 1, y - 1, x + 1, y + 1))
    settings.setOutputSize(QSize(9, 9))
    settings.setBackgroundColor(QColor(Qt.transparent))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage().pixelColor(2, 2)


def estimate_walker(algorithm, name, output="OUTPUT", **more):
    path = str(FOLDER / (name + (".tif" if output == "OUTPUT" else ".gpkg")))
    processing.runAndLoadResults("orestat:" + algorithm, {
        "INPUT": layer_named("Walker Lake"), "FIELD": "V", "CELL_SIZE": 10, "EXTENT": "0,260,0,300",
        output: path, **more})
    return next(layer for layer in PROJECT.mapLayers().values() if layer.source().startswith(path))


def count_smooth_blocks():
    new_project()
    choose_from_menu("Walker Lake")
    for output, source in (("OUTPUT", "INPUT_RASTER"), ("OUTPUT_VECTOR", "INPUT_BLOCKS")):
        layer = estimate_walker("ordinarykriging", "kriged", output)
        panel = panel_on(layer)
        open_tab(panel, "resultTabs", 0)
        pick(child(panel, "gradeUnit"), "ppm")
        type_into(child(idle(panel), "density"), "2.7")
        type_into(child(idle(panel), "thickness"), "5")
        table = processing.run("orestat:gradetonnage", {
            source: layer, "CUTOFFS": "300", "THICKNESS": 5, "DENSITY": 2.7, "GRADE_UNIT": 2,
            "OUTPUT": "memory:"})["OUTPUT"]
        assert np.allclose(slide_to(idle(panel), 300), row_of(table, 300))
        assert "smooth blocks" in child(panel, "tonnageSource").text()
        assert "as the layer holds" in inspect(panel, 105, 155)[2]
    open_tab(panel, "resultTabs", 0)
    photograph(WINDOW, "smooth")


def leave_out_undrilled_ground():
    """The project's density is 2.7 and its thickness 5 by now."""
    xy, area = drilling.curved_bench()
    holes = PROJECT.addMapLayer(layers.points(xy, Cu_pct=1 + xy[:, 0] / 1000))
    processing.runAndLoadResults("orestat:idw",
                                 {"INPUT": holes, "FIELD": "Cu_pct", "OUTPUT": "TEMPORARY_OUTPUT"})
    raster = layer_named("Cu_pct (inverse distance)")
    panel = panel_on(raster)
    assert "outside the drilled ground" in child(panel, "tonnageSource").text()
    assert figures_of(panel)[0] > 2 * area * 5 * 2.7
    click(child(panel, "onlyDrilled"))
    assert np.isclose(figures_of(idle(panel))[0], area * 5 * 2.7, rtol=.08)
    photograph(WINDOW, "bench")
    PROJECT.removeMapLayers([raster.id(), holes.id()])


def inspect_each_estimator():
    halves = halves_of_walker_lake()
    for number, (algorithm, more) in enumerate([
            ("simplekriging", {}), ("universalkriging", {}), ("lognormalkriging", {"SHIFT": 50}),
            ("indicatorkriging", {}), ("disjunctivekriging", {}), ("cokriging", {"SECONDARY_FIELDS": "U"}),
            ("idw", {}), ("weightedmedian", {}), ("nearestneighbour", {}),
            ("ordinarykriging", {"MAX_SAMPLES": 0}), ("ordinarykriging", {"SEARCH_RADIUS": 60, "SECTORS": 4}),
            ("ordinarykriging", {"BOUNDARY": halves, "DOMAIN_FIELD": "side"})]):
        raster = estimate_walker(algorithm, f"result {number}", **more)
        estimate, weights, said = inspect(panel_on(raster), 135, 95)
        assert weights and np.isclose(estimate, value_at(raster, 135, 95), rtol=1e-6), (algorithm, said)
        PROJECT.removeMapLayer(raster)
    PROJECT.removeMapLayer(halves)


def reopen_the_project():
    estimate_walker("estimateresource", "resource", "OUTPUT_VECTOR", REALISATIONS=20, GRADE_UNIT=2)
    assert PROJECT.write(str(FOLDER / "walker.qgz"))
    new_project()
    assert PROJECT.read(str(FOLDER / "walker.qgz")) and layer_named("Walker Lake").featureCount() == 470
    by_file = {os.path.basename(one.source()).split("|")[0]: one for one in PROJECT.mapLayers().values()}
    raster, blocks = by_file["kriged.tif"], by_file["resource.gpkg"]
    assert raster.styleManager().setCurrentStyle("variance") and raster.renderer().band() == 2
    assert np.isclose(inspect(panel_on(raster), 105, 155)[0], value_at(raster, 105, 155), rtol=1e-6)
    panel = panel_on(blocks)
    assert "kriged band holds" in inspect(panel, 105, 155)[2]
    assert "From 20 realisations" in child(panel, "tonnageSource").text()
    blocks.setSubsetString("xc < 100")
    assert "not all the blocks" in child(idle(panel), "tonnageSource").text()


def open_a_result_that_records_nothing():
    path = layers.write_raster(FOLDER / "plain.tif", 0, 20, 10, estimate=[[1, 2], [3, 4]])
    panel = panel_on(PROJECT.addMapLayer(QgsRasterLayer(path, "plain")))
    assert slide_to(panel, 2)[:2] == [2 * 100 * 5 * 2.7, 3.5]
    assert "does not record how it was made" in inspect(panel, 5, 5)[2]
    assert child(panel, "blockBands").item(0, 1).text() == "3"


def open_a_result_whose_samples_are_elsewhere():
    path = layers.write_raster(FOLDER / "received.tif", 0, 20, 10, estimate=[[1, 2], [3, 4]])
    recipe = {"algorithm": "idw", "parameters": {"INPUT": "virtual://?query=select 1", "FIELD": "V"}}
    layers.gdal.Open(path, layers.gdal.GA_Update).SetMetadataItem(
        "ORESTAT_METADATA", json.dumps({"recipe": json.dumps(recipe)}))
    panel = panel_on(PROJECT.addMapLayer(QgsRasterLayer(path, "received")))
    assert "neither a layer of this project nor a file" in inspect(panel, 5, 5)[2]


def use_a_million_blocks():
    """Blocks in a layer are slow to write, so there are a million of those only on request."""
    sides = {"OUTPUT": .279, "OUTPUT_VECTOR": .279 if os.environ.get("ORESTAT_MILLION_BLOCKS") else 2}
    for output, side in sides.items():
        path = str(FOLDER / ("large.tif" if output == "OUTPUT" else "large.gpkg"))
        processing.run("orestat:ordinarykriging", {
            "INPUT": layer_named("Walker Lake"), "FIELD": "V", "CELL_SIZE": side, "DISCRETISATION": 1,
            "EXTENT": "0,260,0,300", output: path})
        layer = (QgsRasterLayer if output == "OUTPUT" else QgsVectorLayer)(path, "large " + output)
        with longest_pause(f"the panel is used on {78000 / side ** 2:,.0f} blocks of {output}"):
            show_only(PROJECT.addMapLayer(layer))
            panel = panel_on(layer)
            click_row(child(panel, "bands"), "Variance")
            for _ in range(10):
                QTest.keyClick(child(panel, "cutoffSlider"), Qt.Key_PageUp)
                QTest.qWait(20)
            assert "as the layer holds" in inspect(panel, 105, 155)[2]


def take_things_away_while_it_works():
    def start_work():
        layer = PROJECT.addMapLayer(QgsRasterLayer(str(FOLDER / "large.tif"), "again"))
        panel = child(WINDOW, "orestatResults")
        wait_until(lambda: child(panel, "resultLayer").currentText() == "again")
        assert panel.property("busy"), "the work must not run on the interface's thread"
        open_tab(panel, "resultTabs", 1)
        click_map(105, 155)
        return layer

    PROJECT.removeMapLayer(start_work())
    start_work()
    new_project()
    assert child(idle(child(WINDOW, "orestatResults")), "resultLayer").count() == 0
    choose_from_menu("Walker Lake")
    start_work()
    assert utils.unloadPlugin("orestat") and child(WINDOW, "orestatResults") is None
    click_map(105, 155)
    QTest.qWait(300)
    assert utils.loadPlugin("orestat") and utils.startPlugin("orestat")
    assert len(WINDOW.findChildren(widgets.QDockWidget, "orestatResults")) == 1
