"""An optional output that a later step of a model reads is made, or the model stops and says why."""

import pytest
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (QgsApplication, QgsFeatureRequest, QgsProcessingContext, QgsProcessingModelAlgorithm,
                       QgsProcessingModelChildAlgorithm, QgsProcessingModelOutput,
                       QgsProcessingParameterDefinition, QgsVectorLayer)
from qgis.core import QgsProcessingModelChildParameterSource as Source

from support import data, layers
from support.command_line import Profile
from support.session import TEMPORARY, Log, Outcome, algorithms, run


def optional_outputs():
    return [(one.name(), output.name()) for one in algorithms() if one.groupId() != "workflows"
            for output in one.destinationParameterDefinitions()
            if output.flags() & QgsProcessingParameterDefinition.FlagOptional]


@pytest.fixture(scope="module", autouse=True)
def native_algorithms():
    registry = QgsApplication.processingRegistry()
    if registry.providerById("native") is None:
        registry.addProvider(QgsNativeAlgorithms(registry))


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    """For an algorithm, values that let it make an output."""
    folder = tmp_path_factory.mktemp("inputs")
    every_fifth = data.samples("walker").materialize(QgsFeatureRequest(list(range(1, 471, 5))))
    samples = {"INPUT": str(layers.save(every_fifth, folder / "walker.gpkg")), "FIELD": "V"}
    usual = {**samples, "MODEL": data.WALKER_MODEL, "CELL_SIZE": 20}
    kriged = run("ordinarykriging", **usual, OUTPUT=folder / "grades.tif", OUTPUT_VECTOR=folder / "b.gpkg")
    transform = run("transform", **samples, OUTPUT_TRANSFORM=folder / "transform.txt")["OUTPUT_TRANSFORM"]
    usual |= {"INPUT_RASTER": kriged["OUTPUT"], "CUTOFFS": "300", "DENSITY": 2.7, "GRADE_UNIT": 1}
    deposit = run("estimateresource", **usual, REALISATIONS=8, OUTPUT_DEPOSIT=folder / "deposit.gpkg")
    usual["DEPOSIT"] = deposit["OUTPUT_DEPOSIT"]
    holes = {key.upper(): str(data.BUNDLED / f"vein_{key}.csv") for key in ("collars", "surveys", "assays")}
    xy = data.scattered()[0]
    rocks = layers.points(xy, rock=["shale" if x < 50 else "chert" for x in xy[:, 0]])
    own = {"backtransform": {"TRANSFORM_FILE": transform}, "classify": {"CLASS_SPACINGS": "10,20,40"},
           "cokriging": {"SECONDARY_FIELDS": "U", "MODEL": ""}, "composite": {**holes, "LENGTH": 2},
           "drillspacing": {"MEAN": 280}, "estimateresource": {"REALISATIONS": 16},
           "importsamples": {"INPUT": holes["COLLARS"]},
           "intercepts": {**holes, "FIELD": "Au", "CUTOFF": .5},
           "lognormalkriging": {"SHIFT": 50, "MODEL": "nugget(0.2) + spherical(0.8, 35)"},
           "mineableshapes": {"DEPOSIT": None},
           "projecttosection": {"INPUT": layers.save(layers.squares([(5, 5)], 10, thickness=[2]),
                                                     folder / "bed.gpkg"),
                                "INVERSE": True, "PLANE": "0,0,0,0,180"},
           "reconcile": {"PREVIOUS": usual["DEPOSIT"]},
           "rockmap": {"INPUT": str(layers.save(rocks, folder / "rocks.gpkg")), "ROCK_FIELD": "rock"},
           "uniformconditioning": {"UNIT_SIZE": 5}}
    from_blocks = {("uniformconditioning", "OUTPUT_VECTOR"): {"INPUT_RASTER": None,
                                                              "INPUT_BLOCKS": kriged["OUTPUT_VECTOR"]}}
    return lambda name, output=None: usual | own.get(name, {}) | from_blocks.get((name, output), {})


def step(name, algorithm_id, values, offers=()):
    child = QgsProcessingModelChildAlgorithm(algorithm_id)
    child.setChildId(name)
    for key, value in values.items():
        if child.algorithm().parameterDefinition(key):
            child.addParameterSources(key, [value if isinstance(value, Source)
                                            else Source.fromStaticValue(value)])
    outputs = {key: QgsProcessingModelOutput(key, key) for key in offers}
    for key, output in outputs.items():
        output.setChildId(name)
        output.setChildOutputName(key)
    child.setModelOutputs(outputs)
    return child


def model_of(*steps):
    model = QgsProcessingModelAlgorithm("test", "test")
    for one in steps:
        model.addChildAlgorithm(one)
    model.updateDestinationParameters()
    return model


def reader_of(output):
    """A step that takes any kind of output."""
    return step("reader", "native:raisewarning", {"MESSAGE": Source.fromChildOutput("maker", output)})


def offered_name(model, child):
    """Versions of QGIS name a model's outputs differently."""
    return next(one.name() for one in model.destinationParameterDefinitions()
                if one.metadata().get("_modelChildId", one.name().split(":")[0]) == child)


def run_model(model, **parameters):
    context, log = QgsProcessingContext(), Log()
    results, succeeded = model.run(parameters, context, log)
    return Outcome(results, context, log), succeeded, log.textLog()


def zonal_statistics(polygons, raster):
    return step("reader", "native:zonalstatisticsfb",
                {"INPUT": polygons, "INPUT_RASTER": raster, "STATISTICS": [0, 5]}, ["OUTPUT"])


@pytest.mark.parametrize("skipped", [{}, {"value": None}, {"value": ""}], ids=["absent", "null", "empty"])
def test_skipped_ore_polygons_reach_zonal_statistics(inputs, skipped):
    values = inputs("gradetonnage")
    model = model_of(step("maker", "orestat:gradetonnage", values, ["OUTPUT_ORE"]),
                     zonal_statistics(Source.fromChildOutput("maker", "OUTPUT_ORE"), values["INPUT_RASTER"]))
    outcome, succeeded, _ = run_model(model, **{offered_name(model, "reader"): TEMPORARY},
                                      **{offered_name(model, "maker"): one for one in skipped.values()})
    assert succeeded
    zones, grades = outcome.table(offered_name(model, "reader")), layers.Raster(values["INPUT_RASTER"])
    assert zones["_count"].sum() == (grades["estimate"] > 300).sum() > 0 and zones["_min"].min() > 300


def test_the_same_model_from_its_file_on_the_command_line(inputs, tmp_path):
    values = inputs("gradetonnage")
    model = model_of(step("maker", "orestat:gradetonnage", values, ["OUTPUT_ORE"]),
                     zonal_statistics(Source.fromChildOutput("maker", "OUTPUT_ORE"), values["INPUT_RASTER"]))
    model.toFile(str(tmp_path / "zones.model3"))
    Profile(tmp_path).run(str(tmp_path / "zones.model3"), **{offered_name(model, "reader"): "zones.gpkg"})
    assert layers.columns(QgsVectorLayer(str(tmp_path / "zones.gpkg")))["_min"].min() > 300


@pytest.mark.parametrize("name, output", optional_outputs())
def test_every_optional_output_is_made_for_a_step_that_reads_it(inputs, name, output):
    # With another output given, a run makes none of the rest by default.
    others = [key for one, key in optional_outputs() if one == name and key != output][:1]
    model = model_of(step("maker", "orestat:" + name, inputs(name, output), [output, *others]),
                     reader_of(output))
    given = {one.name(): TEMPORARY for one in model.destinationParameterDefinitions()
             if one.description() in others}
    outcome, succeeded, said = run_model(model, **given)
    assert succeeded and outcome["CHILD_RESULTS"]["maker"].get(output), said


@pytest.mark.parametrize("active", [True, False], ids=["reads another output", "switched off"])
def test_an_output_that_no_step_reads_stays_skipped(inputs, active):
    reader = reader_of("OUTPUT" if active else "OUTPUT_ORE")
    reader.setActive(active)
    model = model_of(step("maker", "orestat:gradetonnage", inputs("gradetonnage"), ["OUTPUT_ORE"]), reader)
    outcome, succeeded, _ = run_model(model)
    assert succeeded and "OUTPUT_ORE" not in outcome["CHILD_RESULTS"]["maker"]


@pytest.mark.parametrize("offers", [["OUTPUT_VECTOR"], ["OUTPUT_VECTOR", "OUTPUT"]])
def test_an_output_that_cannot_be_made_stops_the_model_and_writes_nothing(inputs, tmp_path, offers):
    values = inputs("idw")
    model = model_of(step("maker", "orestat:idw", {**values, "TARGETS": values["INPUT"]}, offers),
                     reader_of("OUTPUT"))
    blocks = next(one.name() for one in model.destinationParameterDefinitions()
                  if one.description() == "OUTPUT_VECTOR")
    _, succeeded, said = run_model(model, **{blocks: str(tmp_path / "blocks.gpkg")})
    assert not succeeded and "A later step of the model reads 'Estimate'" in said
    assert not (tmp_path / "blocks.gpkg").exists()
