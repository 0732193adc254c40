"""What users' models, scripts and files rely on. tests/data/released only ever gains lines and files."""

import shutil

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsProcessingParameterDefinition

from support import data, layers
from support.command_line import Profile
from support.session import TEMPORARY, algorithms, run

RELEASED = data.FOLDER / "released"
XY, Z = data.scattered()


def is_optional(parameter):
    return bool(parameter.flags() & QgsProcessingParameterDefinition.FlagOptional)


def band_lines(name):
    """With every band that the estimator can give, and with only those that it always gives."""
    job = {"INPUT": layers.points(XY, z=Z, t=Z + np.sin(XY[:, 0]) + 1), "FIELD": "z", "CELL_SIZE": 50,
           "SECONDARY_FIELDS": "t", "REALISATIONS": 2, "CUTOFFS": "1", "OUTPUT": TEMPORARY}
    every = {"THICKNESS_FIELD": "t", "QUANTILES": "10", "DIAGNOSTICS": True}
    for label, settings in (("bands", {"CUTOFFS": "1" if name == "estimateresource" else None}),
                            ("all bands", every)):
        for number, band in enumerate(run(name, **{**job, **settings}).raster(), 1):
            yield f"{name} {label} {number}: {band}"


def interface():
    """One line for each fact, so that an addition changes no line that is there."""
    for one in sorted(algorithms(), key=lambda one: one.name()):
        for parameter in one.parameterDefinitions():
            start = f"{one.name()} parameter {parameter.name()}"
            default = parameter.defaultValue()
            yield (f"{start}: {parameter.type()}, default {default if default is not None else 'none'}"
                   f"{', optional' * is_optional(parameter)}")
            if parameter.type() == "enum":
                yield from (f"{start} option {i}: {name}" for i, name in enumerate(parameter.options()))
        yield from (f"{one.name()} output {output.name()}: {output.type()}"
                    for output in one.outputDefinitions())
        if one.groupId() == "estimate":
            yield from band_lines(one.name())


def test_nothing_released_is_removed_or_changed(tmp_path):
    released, now = (RELEASED / "interface.txt").read_text().splitlines(), list(interface())
    (tmp_path / "added.txt").write_text("".join(f"{line}\n" for line in now if line not in released))
    # A parameter that becomes optional breaks nothing.
    assert set(released) - set(now) - {line.removesuffix(", optional") for line in now} == set()
    added, known = set(now) - set(released), {line.split()[0] for line in released}
    # The modeler calls a saved step invalid if it lacks any parameter that is not optional.
    assert not [line for line in added if line.split()[0] in known and ", default " in line
                and not line.endswith(", optional")]
    assert not added, f"record the additions: append {tmp_path}/added.txt to {RELEASED}/interface.txt"


def test_stored_model_files():
    samples = layers.points(XY, z=Z, t=Z ** 2)
    zones = layers.polygons([layers.box(0, 0, 50, 100), layers.box(50, 0, 100, 100)], zone=["a", "b"])
    for name, file, settings, wanted in [
            ("ordinarykriging", "every_shape.txt", {},
             "nugget(0.1) + spherical(sill=0.6, range=150, minor=50, azimuth=166) + exponential(0.2, 30)"
             " + gaussian(0.1, 20) + hole(0.05, 40) + linear(slope=0.001)"
             " + power(slope=0.01, exponent=1.5) + dewijs(0.02, 5)"),
            ("cokriging", "two_variables.txt", {"SECONDARY_FIELDS": "t"},
             "nugget([0.3, 0.6, 11]) + spherical([0.5, 3.4, 71], 30)"),
            ("indicatorkriging", "domains.txt", {"BOUNDARY": zones, "DOMAIN_FIELD": "zone",
                                                 "THRESHOLDS": "1,2"},
             'domain "a": nugget(1); nugget(2) domain "b": nugget(3)')]:
        assert run(name, INPUT=samples, FIELD="z", MODEL=RELEASED / file,
                   **settings)["MODEL_USED"] == wanted


def test_stored_transform_files():
    for file, grades in (("logarithm.txt", [np.exp(-2) - .5, np.exp(.5) - .5]),
                         ("normal_score.txt", [1, 6])):
        back = run("backtransform", TRANSFORM_FILE=RELEASED / file, FIELD="y",
                   INPUT=layers.points(XY[:2], y=[-2, .5]))
        assert back.table()["back_transformed"] == approx(grades)


def test_a_stored_processing_model(tmp_path):
    Profile(tmp_path).run(str(RELEASED / "disjunctive.model3"), FIELD="V", THICKNESS_FIELD="V",
                          INPUT=layers.save(data.samples("walker"), tmp_path / "walker.gpkg"),
                          **{"metal:Accumulation": tmp_path / "a.tif"})
    assert np.nanmean(layers.Raster(tmp_path / "a.tif")["estimate"]) == approx(278, rel=.05)


# Version 1.1.0 wrote these from the synthetic lens, with a density of 3 and classes at 35, 70 and 120.
LENS = RELEASED / "1.1.0"
LENS_TONNES, LENS_PLANE = 2338876, (3994.645062, 7994.857695, 302.186300, 69.990621, 129.999790)


def copy_of(name, folder):
    """QGIS may write to a GeoPackage that it only opens."""
    return shutil.copy(LENS / name, folder)


@pytest.mark.parametrize("name", ["intercepts.gpkg", "section.gpkg"])
def test_stored_intercepts_and_sections_keep_their_records(tmp_path, name):
    samples = copy_of(name, tmp_path)
    section = run("projecttosection", INPUT=samples) if name == "intercepts.gpkg" else None
    outcome = run("estimateresource", INPUT=section.layer() if section else samples, FIELD="grade", DENSITY=3,
                  THICKNESS_FIELD="thickness", CELL_SIZE=50, CUTOFFS="0", REALISATIONS=16,
                  OUTPUT_TABLE=TEMPORARY, OUTPUT_REPORT=TEMPORARY)
    assert outcome.table("OUTPUT_TABLE")["tonnes"] == approx([LENS_TONNES], rel=.03)
    for told in ("Zn: resource estimate", "BANDED, MASSIVE", "A section on the plane"):
        assert told in outcome.page()


def test_stored_blocks_go_back_to_their_plane(tmp_path):
    world = run("projecttosection", INPUT=copy_of("blocks.gpkg", tmp_path), INVERSE=True)
    dip, direction = np.radians(LENS_PLANE[3:])
    normal = [np.sin(dip) * np.sin(direction), np.sin(dip) * np.cos(direction), np.cos(dip)]
    corners = [feature.geometry().vertexAt(0) for feature in world.layer().getFeatures()]
    assert (np.array([(one.x(), one.y(), one.z()) for one in corners]) - LENS_PLANE[:3]) @ normal == approx(
        0, abs=1e-3)
    assert world.table()["tonnes"].sum() == approx(LENS_TONNES)


@pytest.mark.parametrize("source, name", [("INPUT_RASTER", "resource.tif"), ("INPUT_BLOCKS", "blocks.gpkg")])
def test_a_stored_resource_is_counted_by_its_classes(tmp_path, source, name):
    found = run("gradetonnage", **{source: copy_of(name, tmp_path)}, DENSITY=3, CUTOFFS="-1",
                CLASS_FIELD="class", OUTPUT=TEMPORARY).table()
    assert found["tonnes"] == approx([825172.3, 1496947.8, 16756.01, LENS_TONNES], rel=1e-5)
