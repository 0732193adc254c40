"""Grade-tonnage leaves out the ground that is mined, exactly."""

import numpy as np
import pytest
from pytest import approx

from support import layers
from support.session import TEMPORARY, Refusal, run

# Four blocks of 10 x 10 in a row, with grades 1 to 4.
CENTRES, GRADES = [(5, 5), (15, 5), (25, 5), (35, 5)], [1, 2, 3, 4]
WEDGE = "POLYGON((0 0,20 0,0 10,0 0))"  # takes 75 of the first block and 25 of the second


def count(*mined, **more):
    if "INPUT_RASTER" not in more:
        more.setdefault("INPUT_BLOCKS", layers.squares(CENTRES, 10, estimate=GRADES))
    return run("gradetonnage", CUTOFFS="0", DEPLETION=layers.polygons(mined), OUTPUT=TEMPORARY, **more)


@pytest.mark.parametrize("kind", ["blocks", "raster"])
def test_part_blocks_lose_just_what_is_mined(tmp_path, kind):
    source = {} if kind == "blocks" else {
        "INPUT_RASTER": layers.write_raster(tmp_path / "a.tif", 0, 10, 10, estimate=[GRADES])}
    outcome = count(WEDGE, WEDGE, OUTPUT_ORE=TEMPORARY, **source)
    assert outcome.table()["tonnes"] == approx([300]) and outcome.table("OUTPUT_ORE")["area"] == approx([300])
    assert outcome.table()["grade"] == approx([np.average(GRADES, weights=[25, 75, 100, 100])])
    assert "takes out 100 t" in outcome.log and "no grade" not in outcome.warnings


def test_each_domain_loses_its_own_ground():
    domains = layers.polygons([layers.box(0, 0, 40, 5), layers.box(0, 5, 40, 10)], rock=["lower", "upper"])
    assert count(WEDGE, BOUNDARY=domains, DOMAIN_FIELD="rock").table()["tonnes"] == approx([125, 175, 300])


@pytest.mark.parametrize("fraction, mined, left", [
    (.5, (0, 0, 5, 10), 0), (.5, (5, 0, 10, 10), 50), (.5, (0, 0, 2, 10), 30), (.3, (0, 0, 2, 10), 30)],
    ids=["the ore", "the waste", "some ore", "already taken out"])
def test_an_edge_block_with_its_orebody(fraction, mined, left):
    blocks = layers.squares([(5, 5), (-5, 5)], 10, estimate=[1, 1], fraction=[fraction, 1])
    outcome = count(layers.box(*mined), INPUT_BLOCKS=blocks,
                    BOUNDARY=layers.polygons([layers.box(-10, 0, 5, 10)]))
    assert outcome.table()["tonnes"] == approx([100 + left])


def test_an_edge_block_without_its_orebody_loses_its_share():
    outcome = count(layers.box(0, 0, 5, 10), INPUT_BLOCKS=layers.squares([(5, 5)], 10, estimate=[1],
                                                                         fraction=[.5]))
    assert outcome.table()["tonnes"] == approx([25]) and "set BOUNDARY" in outcome.warnings


def test_polygons_that_take_nothing_or_everything():
    assert "takes nothing" in count(layers.box(100, 100, 110, 110)).warnings
    with pytest.raises(Refusal, match="covers every block"):
        count(layers.box(-1, -1, 41, 11))
