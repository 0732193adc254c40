"""The methods that gstat lacks, against plain NumPy versions of their formulas."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

from support import data, layers, reference
from support.session import TEMPORARY, estimate_at, run

XY, Z = data.scattered()
Z = np.round(Z, 1)  # so that equal grades occur
WEIGHTS = np.random.default_rng(2).uniform(.5, 2, len(Z))
TARGETS = np.random.default_rng(3).uniform(0, 100, (25, 2))
MODEL, NUMBERS = "nugget(0.05) + spherical(0.3, 60)", (.05, .3, 60)
SUPPORTS = pytest.mark.parametrize("side", [0, 12], ids=["points", "blocks"])


def estimates(name, side=0, **settings):
    """Each target with its row of results."""
    table = estimate_at(name, layers.points(XY, z=Z, w=WEIGHTS),
                        layers.squares(TARGETS, side) if side else TARGETS, **settings)
    return [(at, {band: values[i] for band, values in table.items()})
            for i, at in enumerate(TARGETS)]


def assert_distribution(found, z, weights, step):
    weights = weights / weights.sum()
    q = {p: reference.quantile(z, weights, p / 100, step) for p in (10, 16, 50, 84)}
    assert [found[band] for band in ("median", "q10", "quantile_sd", "cond_sd", "prob_1_2")] == \
        approx([q[50], q[10], (q[84] - q[16]) / 2, np.sqrt(weights @ (z - weights @ z) ** 2),
                weights[z > 1.2].sum()], abs=1e-10)


@pytest.mark.parametrize("rule", [0, 1])
def test_inverse_distance_with_an_ellipse_and_weights(rule):
    turn = np.radians(30)
    axes = np.array([[np.sin(turn), np.cos(turn)], [np.cos(turn) / .4, -np.sin(turn) / .4]]).T
    for at, found in estimates("idw", POWER=1.5, WEIGHT_FIELD="w", SEARCH_RATIO=.4, CUTOFFS="1.2",
                               SEARCH_AZIMUTH=30, QUANTILES="10", QUANTILE_RULE=rule):
        near = reference.nearest(XY @ axes, at @ axes, 8)
        weights = WEIGHTS[near] * np.linalg.norm((XY[near] - at) @ axes, axis=1) ** -1.5
        assert found["estimate"] == approx(np.average(Z[near], weights=weights), rel=1e-10)
        assert_distribution(found, Z[near], weights, rule)


@SUPPORTS
@pytest.mark.parametrize("reset", [False, True])
def test_kriging_weights_their_reset_and_diagnostics(side, reset):
    for at, found in estimates("ordinarykriging", side, MODEL=MODEL, CUTOFFS="1.2", QUANTILES="10",
                               RESET_NEGATIVE_WEIGHTS=reset, DIAGNOSTICS=True):
        near, points = reference.nearest(XY, at, 24), reference.block_points(at, side)
        weights = reference.ordinary_weights(XY[near], points, *NUMBERS)
        assert weights.min() < 0
        positive = weights.clip(0) / weights.clip(0).sum()
        assert_distribution(found, Z[near], positive, False)
        weights = positive if reset else weights
        variance = reference.estimation_variance(XY[near], weights, points, *NUMBERS)

        def covariance(a, b):
            return .3 * reference.spherical(reference.distances(a, b), 60)

        slope = weights @ covariance(XY[near], points).mean(axis=1) / (
            weights @ (covariance(XY[near], XY[near]) + .05 * np.eye(24)) @ weights)
        whole = covariance(points, points).mean() if side else .35
        wanted = {"estimate": weights @ Z[near], "variance": variance, "slope": slope,
                  "efficiency": 1 - variance / whole, "negative_weights": weights.clip(max=0).sum(),
                  "samples": 24, "pass": 1,
                  "mean_distance": reference.distances(XY[near], [at]).mean()}
        assert {band: found[band] for band in wanted} == approx(wanted, abs=1e-9)


@SUPPORTS
@pytest.mark.parametrize("kind", range(4))
def test_weighted_median(side, kind):
    crowding = reference.cluster_weights(XY, 25, 120 ** 2)
    for at, found in estimates("weightedmedian", side, MODEL=MODEL, DISTANCE_WEIGHT=kind,
                               EXPONENT=.3 if kind == 3 else None, CLUSTER_RADIUS=25,
                               BOUNDARY=layers.polygons([layers.box(-10, -10, 110, 110)])):
        near = reference.nearest(XY, at, 8)
        d = reference.distances(XY[near], [at])[:, 0]
        added = d[1] if d[0] < side / 2 else 0
        weights = crowding[near] * [((d[0] + added) / (d + added)) ** 2, 1 / d, 1 / d ** 2,
                                    np.exp(-.3 * d)][kind]
        weights /= weights.sum()
        assert found["estimate"] == approx(reference.quantile(Z[near], weights, .5), rel=1e-10)
        assert found["variance"] == approx(reference.estimation_variance(
            XY[near], weights, reference.block_points(at, side), *NUMBERS), rel=1e-9)


@SUPPORTS
@pytest.mark.parametrize("count", [12, 60])
def test_disjunctive_kriging(side, count):
    unclipped = 0
    for at, found in estimates("disjunctivekriging", side, WEIGHT_FIELD="w", CUTOFFS="-1,1.2,99",
                               MAX_SAMPLES=count, MODEL="nugget(0.24) + spherical(0.96, 50)"):
        estimate, variance, share, metal = reference.disjunctive(
            XY, Z, WEIGHTS, reference.block_points(at, side), at, count, .2, 50, 30, 1.2)
        assert found["estimate"] == approx(np.clip(estimate, Z.min(), Z.max()), rel=1e-9)
        assert found["variance"] == approx(variance, rel=1e-9)
        assert [found[band] for band in ("prob_m1", "metal_m1", "prob_99", "metal_99")] == [
            1, found["estimate"], 0, 0]
        assert 1.2 * found["prob_1_2"] <= found["metal_1_2"] + 1e-12 <= found["estimate"] + 2e-12
        if not side and 0 < share < 1 and 1.2 * share < metal < estimate:
            unclipped += 1
            assert (found["prob_1_2"], found["metal_1_2"]) == approx((share, metal), rel=1e-9)
    assert side or unclipped > 10


@SUPPORTS
def test_lognormal_kriging(side):
    for at, found in estimates("lognormalkriging", side, MODEL=MODEL, SHIFT=.5, CUTOFFS="1.2",
                               QUANTILES="90"):
        near, points = reference.nearest(XY, at, 24), reference.block_points(at, side)
        weights = reference.ordinary_weights(XY[near], points, *NUMBERS)
        among = .3 * reference.spherical(reference.distances(XY[near], XY[near]), 60)
        mean = np.exp(weights @ np.log(Z[near] + .5)
                      + (.35 - weights @ (among + .05 * np.eye(24)) @ weights) / 2)
        spread = np.sqrt(reference.estimation_variance(XY[near], weights, points, *NUMBERS))
        law = norm(np.log(mean) - spread ** 2 / 2, spread)
        assert [found["estimate"], found["prob_1_2"], found["q90"]] == approx(
            [mean - .5, law.sf(np.log(1.7)), np.exp(law.ppf(.9)) - .5], abs=1e-9)


@pytest.mark.parametrize("name, settings", [
    ("ordinarykriging", {"MODEL": MODEL}), ("universalkriging", {"MODEL": MODEL}), ("idw", {})])
def test_thickness_divides_accumulation_by_thickness(name, settings):
    samples = layers.points(XY, z=Z, t=WEIGHTS, a=Z * WEIGHTS)
    both = estimate_at(name, samples, TARGETS, THICKNESS_FIELD="t", **settings)
    thickness, accumulation = (estimate_at(name, samples, TARGETS, FIELD=field,
                                           **settings)["estimate"] for field in "ta")
    assert both["thickness"] == approx(thickness)
    assert both["accumulation"] == approx(accumulation)
    assert both["estimate"] == approx(accumulation / thickness)


@pytest.mark.parametrize("name", ["simplekriging", "universalkriging", "disjunctivekriging"])
def test_closed_form_validation_equals_solving_each_system(name):
    samples = layers.points(XY, z=Z, hole=np.arange(len(Z)) // 11)
    closed, solved = (run(name, INPUT=samples, FIELD="z", MODEL=MODEL, HOLE_FIELD="hole",
                          MAX_SAMPLES=0, SEARCH_RADIUS=radius,
                          OUTPUT_VALIDATION=TEMPORARY).table("OUTPUT_VALIDATION")
                      for radius in (None, 1e4))
    for band in ("estimate", "variance"):
        assert closed[band] == approx(solved[band], rel=1e-9)


def test_correlogram_bandwidth_and_map():
    steps = XY[:, None] - XY[None]
    h, heads, tails = np.linalg.norm(steps, axis=2), *np.meshgrid(Z, Z)
    samples = layers.points(XY, z=Z)
    found = run("variogram", INPUT=samples, FIELD="z", LAG=20, LAGS=2, MEASURE=3, AZIMUTHS="90",
                TOLERANCE=45, BANDWIDTH=12).table()
    chosen = (h > 20) & (h <= 40) & (abs(steps[..., 1]) <= np.minimum(abs(steps[..., 0]), 12))
    assert found["pairs"][1] == chosen.sum() / 2
    assert found["gamma"][1] == approx(1 - np.corrcoef(heads[chosen], tails[chosen])[0, 1])

    cells = run("variogram", INPUT=samples, FIELD="z", LAG=20, LAGS=2,
                OUTPUT_MAP=TEMPORARY).raster("OUTPUT_MAP")
    chosen = (np.round(steps / 20) == (2, 1)).all(axis=2)
    assert cells["pairs"][1, 4] == cells["pairs"][3, 0] == chosen.sum()
    assert cells["gamma"][1, 4] == approx(((heads - tails)[chosen] ** 2).mean() / 2, rel=1e-6)
