"""The variogram and the search that an estimator chooses when it is given none."""

import re

import numpy as np
import pytest
from pytest import approx

from support import data, layers
from support.deposits import fitted_anisotropy, gaussian_field, skewed_samples
from support.session import run


def test_isotropic_ground_is_not_streaked():
    ratios = [fitted_anisotropy(skewed_samples(seed, 150, 1))[0] for seed in range(12)]
    assert max(ratios) < 2.5 and ratios.count(1) >= 10


def test_a_true_anisotropy_is_found():
    found = [fitted_anisotropy(skewed_samples(seed, 300, 1 / 3, 30)) for seed in range(6)]
    assert sum(ratio > 1.5 and abs(azimuth - 30) < 20 for ratio, azimuth in found) >= 5


def test_the_logged_spans_mostly_hold_the_true_nugget_and_range():
    held = []
    for random in map(np.random.default_rng, range(8)):
        xy = np.unique(random.integers(0, 300, (200, 2)), axis=0)
        field = gaussian_field(random, 60, nugget=.3, side=300)[xy[:, 1], xy[:, 0]]
        log = run("fitvariogram", INPUT=layers.points(xy, z=np.exp(field)), FIELD="z").log
        spans = re.search(r"nugget of (\d+)% to (\d+)%, and a range of (\d+) to (\d+)", log).groups()
        # A spherical variogram with that nugget reaches 95% of its sill at 0.77 of its range.
        held += [int(spans[0]) <= 30 <= int(spans[1]), int(spans[2]) <= .77 * 60 <= int(spans[3])]
    assert np.mean(held) > .55


def test_one_wild_assay_does_not_hide_the_structure():
    xy, z = data.scattered(150)
    fit = run("fitvariogram", INPUT=layers.points(xy, z=np.r_[60, z[1:]]), FIELD="z")
    assert float(re.search(r"range of (\d+)", fit.log)[1]) > 15


def test_a_rich_cluster_is_not_spread_over_the_map():
    random = np.random.default_rng(2)
    pattern = np.mgrid[50:800:100, 50:800:100].reshape(2, -1).T
    xy = np.r_[pattern, np.mgrid[385:416:6, 385:416:6].reshape(2, -1).T]
    grades = np.r_[.1 * np.exp(.4 * random.normal(size=64)), np.exp(.8 * random.normal(size=36))]
    job = {"INPUT": layers.points(xy, z=grades), "FIELD": "z", "EXTENT": "0,800,0,800", "CELL_SIZE": 20}
    assert run("ordinarykriging", **job).raster()["estimate"].mean() == approx(
        run("nearestneighbour", **job).raster()["estimate"].mean(), rel=.15)


@pytest.mark.parametrize("sill, warns", [(.3, False), (30, True), (.003, True)])
def test_a_sill_far_from_the_variance_warns(sill, warns):
    xy, z = data.scattered()
    warnings = run("ordinarykriging", INPUT=layers.points(xy, z=z), FIELD="z",
                   MODEL=f"spherical({sill}, 40)").warnings
    assert ("would give these samples a variance" in warnings) == warns
