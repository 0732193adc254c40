"""The bundled Processing models, through qgis_process, against their steps run one by one."""

import csv

import pytest
from pytest import approx
from qgis.core import (QgsProcessingModelAlgorithm, QgsProcessingModelChildParameterSource,
                       QgsProcessingParameters)

from support import data, drilling, layers
from support.command_line import Profile
from support.session import BUILD, TEMPORARY, algorithm, algorithms, run

COUNT = {"CUTOFFS": "3,300", "DENSITY": 2.7, "GRADE_UNIT": 1, "METAL_UNIT": 1}
HOLES = {"FIELD": "Au", "CUTOFF": .5, "DIP": 70, "DIP_DIRECTION": 130,
         **{key.upper(): data.BUNDLED / f"vein_{key}.csv" for key in ("collars", "surveys", "assays")}}


@pytest.fixture
def profile(tmp_path):
    return Profile(tmp_path)


@pytest.fixture
def walker(tmp_path):
    return {"INPUT": layers.save(data.samples("walker"), tmp_path / "walker.gpkg"), "FIELD": "V"}


def assert_same_table(profile, model, inputs, outputs, units=COUNT, **source):
    files = {name: profile.folder / file for name, file in {**outputs, "count:Table": "t.csv"}.items()}
    profile.run(model, CELL_SIZE=20, **inputs, **units, **files)
    with open(profile.folder / "t.csv", encoding="utf-8-sig") as file:
        found = list(csv.DictReader(file))
    wanted = run("gradetonnage", **source, **units).table()
    assert wanted["metal"][0] > 0
    for column in ("tonnes", "metal"):
        assert data.numbers(found, column) == approx(wanted[column])


def kriged_blocks(samples, **settings):
    outline = run("outline", INPUT=samples)
    blocks = run("blockgrid", BOUNDARY=outline.layer(), CELL_SIZE=20)
    return run("ordinarykriging", INPUT=samples, TARGETS=blocks.layer(), OUTPUT_VECTOR=TEMPORARY,
               **settings)


def section(folder):
    hits = run("intercepts", **HOLES)
    return run("projecttosection", INPUT=hits.layer(), DIP=70, DIP_DIRECTION=130,
               OUTPUT=folder / "steps.gpkg")["OUTPUT"]


def test_fit_krige_and_count(profile, walker):
    grades = run("ordinarykriging", MODEL=run("fitvariogram", **walker)["MODEL"], CELL_SIZE=20, **walker)
    assert_same_table(profile, "fitkrigecount", walker, {"krige:Grades": "g.tif"},
                      INPUT_RASTER=grades["OUTPUT"])


def test_a_workflow_can_leave_out_undrilled_ground():
    xy, area = drilling.curved_bench()
    outputs = {"krige:Grades": TEMPORARY, "count:Table": TEMPORARY}
    found = run("fitkrigecount", INPUT=layers.points(xy, Cu=1 + xy[:, 0] / 1000), FIELD="Cu", CUTOFFS="0",
                DENSITY=2, GRADE_UNIT=0, METAL_UNIT=0, DRILLED_GROUND=True, **outputs)
    assert found.table("count:Table")["tonnes"] == approx([2 * area], rel=.06)


def test_the_objective_model(profile, walker):
    capped = run("capoutliers", **walker)
    fit = run("fitvariogram", INPUT=capped.layer(), FIELD="capped", METHOD=1)
    blocks = kriged_blocks(capped.layer(), FIELD="capped", MODEL=fit["MODEL"])
    assert_same_table(profile, "objectivemodel", walker, {"krige:Blocks": "b.gpkg"},
                      INPUT_BLOCKS=blocks.layer("OUTPUT_VECTOR"))


@pytest.mark.parametrize("units", [COUNT, {**COUNT, "LENGTH_UNIT": 1}])
def test_drillholes_to_tonnes(profile, units):
    blocks = kriged_blocks(section(profile.folder), FIELD="grade", THICKNESS_FIELD="thickness")
    assert_same_table(profile, "drillholestotonnes", HOLES,
                      {"krige:Blocks": "b.gpkg", "section:Intercepts": "i.gpkg"}, units,
                      INPUT_BLOCKS=blocks.layer("OUTPUT_VECTOR"))


def test_disjunctive_kriging_of_accumulation(profile):
    job = {"INPUT": section(profile.folder), "FIELD": "accumulation", "CELL_SIZE": 20, "CUTOFFS": "10",
           "MODEL": "nugget(0.2) + spherical(0.8, 120)"}
    profile.run("disjunctiveaccumulation", THICKNESS_FIELD="thickness", **job,
                **{"metal:Accumulation": profile.folder / "a.tif"})
    outline = run("outline", INPUT=job["INPUT"])
    wanted = run("disjunctivekriging", BOUNDARY=outline.layer(), **job).raster()
    found = layers.Raster(profile.folder / "a.tif")
    assert list(found) == list(wanted)
    assert all(found[band] == approx(wanted[band], nan_ok=True) for band in wanted)


def test_every_workflow_is_valid_and_everything_has_help():
    assert len([one for one in algorithms() if one.groupId() == "workflows"]) == 8
    for one in algorithms():
        assert one.group() and one.tags() and len(one.shortHelpString()) > 100
        if one.groupId() == "workflows":
            assert one.validate() == (True, [])
        else:
            assert all(parameter.help() for parameter in one.parameterDefinitions())
            assert open(one.svgIconPath()).read().startswith("<svg")


# Those of version 1.1.0, which keep all that their users know where to find.
EARLIER = set("""backtransform blockgrid capoutliers changeofsupport classify cokriging compareestimators
    composite decluster disjunctiveaccumulation disjunctivekriging drillholestostatement drillholestotonnes
    drillspacing estimateresource extrapolateedges fitkrigecount fitvariogram gradetonnage idw importsamples
    indicatorkriging intercepts lognormalkriging nearestneighbour neighbourhoodanalysis objectivemodel
    ordinarykriging outline projecttosection simplekriging simulate statistics swath transform
    uniformconditioning universalkriging variogram weightedmedian""".split())


def test_dialogs_are_short_and_hide_nothing_that_multiplies_the_tonnes():
    for one in algorithms():
        inputs = {parameter.name(): not parameter.flags() & parameter.FlagAdvanced
                  for parameter in one.parameterDefinitions() if not parameter.isDestination()}
        assert sum(inputs.values()) <= (15 if one.name() in EARLIER else 10), one.name()
        assert all(inputs.get(name, True) for name in ("LENGTH_UNIT", "THICKNESS", "DENSITY")), one.name()
        if one.name() not in EARLIER and "DENSITY" in inputs:
            assert one.parameterDefinition("DENSITY").defaultValue() is None, one.name()


def test_a_saved_model_keeps_its_variogram_models(tmp_path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(BUILD / "plugins/orestat/models/fitkrigecount.model3"))
    model.childAlgorithm("krige").addParameterSources(
        "MODEL", [QgsProcessingModelChildParameterSource.fromStaticValue(data.WALKER_MODEL)])
    model.toFile(str(tmp_path / "mine.model3"))
    again = QgsProcessingModelAlgorithm()
    assert again.fromFile(str(tmp_path / "mine.model3"))
    assert again.childAlgorithm("krige").parameterSources()["MODEL"][0].staticValue() == data.WALKER_MODEL

    kriging = algorithm("ordinarykriging")
    stored = {**kriging.parameterDefinition("MODEL").toVariantMap(), "default": data.WALKER_MODEL}
    restored = QgsProcessingParameters.parameterFromVariantMap(stored)
    assert (restored.type(), restored.defaultValue()) == ("orestat_model", data.WALKER_MODEL)
