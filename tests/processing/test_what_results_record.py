"""What a batch or a model must get without a dialog's help, and ground that no hole supports."""

import numpy as np
import pytest
from pytest import approx

from support import data, drilling, layers
from support.session import TEMPORARY, Refusal, run

QUICK = {"CUTOFFS": "0", "REALISATIONS": 8, "OUTPUT_TABLE": TEMPORARY}
GRID = np.array([(x, y) for x in range(10, 100, 20) for y in range(10, 100, 20)])
SQUARE = {"FIELD": "Cu_pct", "EXTENT": "0,100,0,100", "CELL_SIZE": 20, **QUICK}


def tonnes(outcome, output="OUTPUT"):
    return outcome.table(output)["tonnes"][0]


def test_a_resource_takes_the_thickness_and_density_of_intercepts():
    lines = np.ones(len(GRID))
    hits = layers.points(GRID, Cu_pct=1 + GRID[:, 0] / 100, thickness=4 * lines, density=3 * lines,
                         accumulation=4 + GRID[:, 0] / 25)
    for given, wanted, warning in [({}, 120000, ""), ({"THICKNESS": 2, "DENSITY": 2.5}, 50000, ""),
                                   ({"DENSITY": 1}, 40000, "own densities are not used"),
                                   ({"FIELD": "accumulation"}, 30000, "THICKNESS is 1")]:
        outcome = run("estimateresource", INPUT=hits, **{**SQUARE, **given})
        assert tonnes(outcome, "OUTPUT_TABLE") == approx(wanted)
        assert warning in outcome.warnings if warning else " is 1" not in outcome.warnings


@pytest.mark.parametrize("output, source", [("OUTPUT", "INPUT_RASTER"), ("OUTPUT_VECTOR", "INPUT_BLOCKS")])
def test_a_resource_is_counted_again_with_its_own_thickness_and_density(output, source):
    made = run("estimateresource", INPUT=layers.points(GRID, Cu_pct=1 + GRID[:, 0] / 100), THICKNESS=4,
               DENSITY=3, **SQUARE, **{output: TEMPORARY})
    blocks = {source: made.layer(output), "CUTOFFS": "0"}
    again = run("gradetonnage", **blocks)
    assert tonnes(again) == approx(120000) and not again.warnings
    assert tonnes(run("gradetonnage", **blocks, THICKNESS=2)) == approx(60000)
    as_a_model_gives = run("gradetonnage", **blocks, DENSITY=1)
    assert tonnes(as_a_model_gives) == approx(40000) and "DENSITY is given as 1" in as_a_model_gives.warnings


def test_whoever_counts_a_deposit_model_is_told_of_a_density_of_1():
    made = run("estimateresource", INPUT=layers.points(GRID, Cu_pct=1 + GRID[:, 0] / 100), THICKNESS=4,
               **SQUARE, OUTPUT_DEPOSIT=TEMPORARY)
    for name, output in (("statement", "OUTPUT_TABLE"), ("mineableshapes", "OUTPUT")):
        assert "a density of 1" in run(name, DEPOSIT=made["OUTPUT_DEPOSIT"], **{output: TEMPORARY}).warnings


@pytest.mark.parametrize("in_hull", [False, True])
def test_ground_beside_a_curved_bench_is_named_and_can_be_left_out(in_hull):
    xy, area = drilling.curved_bench()
    holes = layers.points(xy + (500000, 7000000), "EPSG:32633", Cu_pct=1 + xy[:, 0] / 1000)
    job = {"INPUT": holes, "FIELD": "Cu_pct", "MODEL": "spherical(0.01, 100)"}
    if in_hull:
        targets = run("blockgrid", BOUNDARY=run("outline", INPUT=holes).layer(), CELL_SIZE=10).layer()
        made = run("ordinarykriging", **job, TARGETS=targets, OUTPUT_VECTOR=TEMPORARY)
        blocks = {"INPUT_BLOCKS": made.layer("OUTPUT_VECTOR")}
    else:
        blocks = {"INPUT_RASTER": run("ordinarykriging", **job, OUTPUT=TEMPORARY)["OUTPUT"]}
    count = {**blocks, "CUTOFFS": "0", "THICKNESS": 10, "DENSITY": 2.5, "OUTPUT": TEMPORARY}
    filled = run("gradetonnage", **count)
    assert tonnes(filled) > 1.5 * 25 * area and "outside the drilled ground" in filled.warnings
    drilled = run("gradetonnage", **count, DRILLED_GROUND=True, OUTPUT_ORE=TEMPORARY)
    assert tonnes(drilled) == approx(25 * area, rel=.06) and not drilled.warnings
    assert drilled.table("OUTPUT_ORE")["area"] == approx([area], rel=.06)


def test_very_many_samples_still_give_their_drilled_ground():
    xy = np.array([(x, y) for x in range(0, 401, 2) for y in range(0, 401, 2) if min(x, y) <= 100])
    made = run("nearestneighbour", INPUT=layers.points(xy, z=xy[:, 0] + 1), FIELD="z", CELL_SIZE=10)
    drilled = run("gradetonnage", INPUT_RASTER=made["OUTPUT"], CUTOFFS="0", DRILLED_GROUND=True)
    assert tonnes(drilled) == approx(400 ** 2 - 300 ** 2, rel=.03)


def test_a_raster_that_records_no_samples_has_no_drilled_ground(tmp_path):
    with pytest.raises(Refusal, match="does not record where its samples lay"):
        run("gradetonnage", INPUT_RASTER=layers.write_raster(tmp_path / "a.tif", 0, 20, 10, z=[[1, 2]]),
            DRILLED_GROUND=True)


def test_a_directional_fit_far_above_the_variance_is_named():
    xy = np.random.default_rng(1).uniform(0, 100, (300, 2))
    job = {"FIELD": "z", "AZIMUTHS": "0,90", "STRUCTURES": "nugget + gaussian"}
    assert "far above the samples' variance" in run(
        "fitvariogram", INPUT=layers.points(xy, z=xy.sum(axis=1)), **job).warnings
    assert not run("fitvariogram", INPUT=data.samples("walker"), **{**job, "FIELD": "V"}).warnings
