"""Fitting a section, true thickness on it, and what travels from step to step."""

import numpy as np
import pytest
from pytest import approx
from qgis.core import (QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputLayerDefinition,
                       QgsProject, QgsRenderContext)

from support import data, layers
from support.drilling import drilled, table_of
from support.session import TEMPORARY, Refusal, algorithm, run

LENS = {key.upper(): data.BUNDLED / f"lens_{key}.csv"
        for key in ("collars", "surveys", "assays", "lithology")}
ORE = {**LENS, "FIELD": "Zn", "DOMAIN_CODE": "banded;massive"}


def attitude_of(outcome):
    return [float(number) for number in outcome["PLANE"].split(",")[3:]]


def sheet(count, noise):
    """Points around a plane that dips 45° towards the east."""
    random = np.random.default_rng(2)
    x, y = random.uniform(0, 200, (2, count))
    return np.c_[x, y, noise * random.normal(size=count) - x]


@pytest.mark.parametrize("count, strays", [(48, 2), (10, 1), (60, 18)])
def test_points_far_off_the_plane_are_named_and_do_not_bend_it(count, strays):
    xyz = sheet(count + strays, .5)
    xyz[count:] += (300, 200, 0)
    names = [f"in{i}" for i in range(count)] + [f"off{i}" for i in range(strays)]
    outcome = run("projecttosection", INPUT=layers.points(xyz, hole=names))
    assert attitude_of(outcome) == approx([45, 90], abs=.5)
    assert [name for name in names if f"{name} (" in outcome.warnings] == names[count:]


def test_one_long_fence_does_not_outvote_the_holes_that_give_the_dip():
    fence = [(0, y, .1 * (-1) ** y) for y in range(0, 150, 5)]
    outcome = run("projecttosection", INPUT=layers.points(np.r_[fence, sheet(8, 3)]))
    assert attitude_of(outcome) == approx([45, 90], abs=3)


def vertical_holes_through_a_dipping_bed(**settings):
    """Each has 10 of ore in a bed that dips 60°."""
    places = [(x, y) for x in range(0, 50, 10) for y in range(0, 60, 20)]
    return drilled("intercepts", table_of("hole,from,to,Zn", [(f"H{x}_{y}", 20 + x * 3 ** .5,
                                                              30 + x * 3 ** .5, 4) for x, y in places]),
                   table_of("hole,x,y,z", [(f"H{x}_{y}", x, y, 500) for x, y in places]), FIELD="Zn",
                   **settings)


@pytest.mark.parametrize("settings", [{}, {"DIP": 60, "DIP_DIRECTION": 90}])
@pytest.mark.parametrize("file", ["hits.gpkg", "hits.shp"])
def test_a_section_makes_thickness_true_just_once(tmp_path, file, settings):
    hits = vertical_holes_through_a_dipping_bed(OUTPUT=tmp_path / file, **settings)
    table = run("projecttosection", INPUT=hits["OUTPUT"]).table()
    accumulation = table.get("accumulation", table.get("accumulati"))
    assert np.c_[table["thickness"], accumulation, table["length"]] == approx(np.tile([5, 20, 10], (15, 1)))


def test_a_section_keeps_the_dip_behind_a_true_thickness():
    hits = vertical_holes_through_a_dipping_bed(DIP=0, DIP_DIRECTION=0)
    outcome = run("projecttosection", INPUT=hits.layer())
    assert attitude_of(outcome) == [0, 0] and "dips 60° towards 90°" in outcome.warnings


def test_a_cross_section_leaves_thickness_alone():
    hits = vertical_holes_through_a_dipping_bed()
    outcome = run("projecttosection", INPUT=hits.layer(), DIP=90, DIP_DIRECTION=0)
    assert outcome.table()["thickness"] == approx(10) and "run along this plane" in outcome.warnings


@pytest.mark.parametrize("settings", [{}, {"DIP": 75, "DIP_DIRECTION": 120}])
def test_traces_come_to_lie_on_their_intercepts_section(settings):
    hits = run("intercepts", **ORE, OUTPUT=TEMPORARY, OUTPUT_TRACES=TEMPORARY)
    planes = [run("projecttosection", INPUT=hits.layer(name), **settings)["PLANE"]
              for name in ("OUTPUT", "OUTPUT_TRACES")]
    assert planes[0] == planes[1]


def test_a_section_needs_true_lengths():
    job = {"INPUT": layers.points([(1669792, y, 0) for y in (8399738, 8399938)], "EPSG:3857"), "DIP": 0}
    with pytest.raises(Refusal, match="TARGET_CRS"):
        run("projecttosection", **job)
    # At 60° north, Web Mercator doubles lengths.
    assert np.ptp(run("projecttosection", TARGET_CRS="EPSG:32633", **job).table()["xy"][:, 1]) == approx(
        100, rel=.005)


def test_another_layer_can_name_the_plane():
    section = run("projecttosection", INPUT=layers.points(sheet(9, 1)))
    other = run("projecttosection", INPUT=layers.points([(1, 2, 3)]), PLANE_LAYER=section.layer())
    assert other["PLANE"] == section["PLANE"]


@pytest.mark.parametrize("in_files", [False, True])
def test_blocks_go_back_to_the_world_with_nothing_typed(tmp_path, in_files):
    def to(name):
        return tmp_path / f"{name}.gpkg" if in_files else TEMPORARY

    hits = run("intercepts", **ORE, CRS="EPSG:28351", OUTPUT=to("hits"))
    section = run("projecttosection", INPUT=hits.layer(), OUTPUT=to("section"))
    blocks = run("idw", INPUT=section.layer(), FIELD="grade", CELL_SIZE=100, OUTPUT_VECTOR=to("blocks"))
    world = run("projecttosection", INPUT=blocks.layer("OUTPUT_VECTOR"), INVERSE=True)
    assert (world["PLANE"], world.layer().crs().authid()) == (section["PLANE"], "EPSG:28351")


def test_traces_are_coloured_by_grade_and_unsampled_core_still_shows():
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(QgsProject.instance())
    loaded = QgsProcessingOutputLayerDefinition(TEMPORARY, QgsProject.instance())
    results, _ = algorithm("composite").run(
        {**{key: str(path) for key, path in LENS.items()}, "OUTPUT_TRACES": loaded}, context, feedback)
    traces = context.getMapLayer(results["OUTPUT_TRACES"])
    context.layerToLoadOnCompletionDetails(traces.id()).postProcessor().postProcessLayer(
        traces, context, feedback)
    renderer, drawing = traces.renderer(), QgsRenderContext()
    drawing.expressionContext().setFields(traces.fields())
    renderer.startRender(drawing, traces.fields())
    colours = set()
    for feature in traces.getFeatures():
        drawing.expressionContext().setFeature(feature)
        colours.add(renderer.symbolForFeature(feature, drawing).color().name())
    renderer.stopRender(drawing)
    assert "Zn_pct" in renderer.classAttribute() and len(colours) > 4
