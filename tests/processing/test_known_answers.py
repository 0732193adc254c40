"""Figures from books, from arithmetic, and from the true values of public data sets."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import KDTree

from support import data, layers
from support.data import WALKER_EXTENT, WALKER_MODEL, rmse, walker_truth
from support.session import TEMPORARY, estimate_at, run

WALKER_AREA = layers.box(.5, .5, 260.5, 300.5)


def on_walker(name, side=1, **settings):
    return run(name, INPUT=data.samples("walker"), FIELD="V", EXTENT=WALKER_EXTENT, CELL_SIZE=side,
               OUTPUT=TEMPORARY, **{"DISCRETISATION": 1 if side == 1 else 4, **settings})


@pytest.mark.parametrize("model, estimate, variance", [
    ("exponential(10, 10)", 592.7289, 8.956053),
    ("gaussian(10, 10)", 559.3700, 4.780597),
    ("nugget(5) + exponential(5, 10)", 596.7770, 10.30585),
    ("exponential(10, 20, 10, 135)", 619.8083, 6.298590),
    ("exponential(10, 20, 10, 45)", 574.0486, 8.156293)])
def test_isaaks_and_srivastavas_seven_samples(model, estimate, variance):
    seven = layers.points([(61, 139), (63, 140), (64, 129), (68, 128), (71, 140), (73, 141),
                           (75, 128)], z=[477, 696, 227, 646, 606, 791, 783])
    found = estimate_at("ordinarykriging", seven, [(65, 137)], MODEL=model)
    assert (found["estimate"][0], found["variance"][0]) == approx((estimate, variance), rel=5e-7)


def test_a_walker_lake_block():
    found = on_walker("ordinarykriging", 10, MODEL=WALKER_MODEL, MAX_SAMPLES=0).raster()
    assert (found["estimate"][19, 10], found["variance"][19, 10]) == approx(
        (425.522177659, 8924.49008955), rel=1e-6)


@pytest.mark.parametrize("name, limit", [("ordinarykriging", 148), ("disjunctivekriging", 147),
                                         ("simplekriging", 149), ("indicatorkriging", 152)])
def test_automatic_fits_on_walker_lake(name, limit):
    assert rmse(on_walker(name).raster()["estimate"], walker_truth()) <= limit


@pytest.mark.parametrize("metal, gstats", [("Cd", .736), ("Co", 2.439), ("Cu", 25.81),
                                           ("Ni", 6.309), ("Pb", 39.73), ("Zn", 33.57)])
def test_automatic_fits_on_jura(metal, gstats):
    found = estimate_at("ordinarykriging", data.samples("jura"), data.samples("jura_validation"),
                        FIELD=metal)
    assert rmse(found["estimate"], found[metal]) <= 1.03 * gstats


def test_inverse_distance_by_arithmetic():
    four = layers.points([(1, 0), (0, 2), (-2, 0), (0, -4)], z=[1, 2, 4, 10])
    smooth, step = (estimate_at("idw", four, [(0, 0)], CUTOFFS="3", QUANTILES="16,84",
                                QUANTILE_RULE=rule) for rule in (0, 1))
    bands = ("estimate", "cond_sd", "prob_3", "q16", "median", "q84", "quantile_sd")
    assert [smooth[band][0] for band in bands] == approx([2, 3.84 ** .5, .2, 1, 1.45, 3.5, 1.25])
    assert [step[band][0] for band in bands[3:6]] == [1, 1, 4]


@pytest.mark.parametrize("name, error, mean", [("idw", 153.8, 305.3),
                                               ("weightedmedian", 155.5, 284.8),
                                               ("nearestneighbour", 177.5, 276)])
def test_local_estimators_on_walker_lake(name, error, mean):
    found = on_walker(name, BOUNDARY=layers.polygons([WALKER_AREA]), CLUSTER_RADIUS=35,
                      MODEL=WALKER_MODEL).raster()["estimate"]
    assert rmse(found, walker_truth()) == approx(error, abs=.5)
    assert found.mean() == approx(mean, abs=1)


def test_calibration_brings_intervals_nearer_their_nominal_share():
    def coverage(calibrate, low, high):
        found = on_walker("idw", QUANTILES=f"{low},{high}", CALIBRATE=calibrate).raster()
        return np.mean((found[f"q{low}"] <= walker_truth()) & (walker_truth() <= found[f"q{high}"]))

    assert .52 <= coverage(False, 16, 84) <= .61
    assert coverage(True, 16, 84) == approx(.68, abs=.06)
    assert coverage(True, 5, 95) == approx(.9, abs=.05)


@pytest.mark.parametrize("method", [0, 1, 2])
@pytest.mark.parametrize("bounded", [False, True])
def test_declustering_finds_walker_lakes_mean(method, bounded):
    outcome = run("decluster", INPUT=data.samples("walker"), FIELD="V", METHOD=method,
                  BOUNDARY=layers.polygons([WALKER_AREA]) if bounded else None)
    table = outcome.table()
    assert 260 <= outcome["MEAN"] <= 320
    assert table["weight"].mean() == approx(1)
    assert np.average(table["V"], weights=table["weight"]) == approx(outcome["MEAN"])


def test_polygons_of_influence_by_arithmetic():
    line = layers.points([(1, 1), (3, 1), (3, 1), (9, 1)], z=[1, 2, 4, 5])
    outcome = run("decluster", INPUT=line, FIELD="z",
                  BOUNDARY=layers.polygons([layers.box(0, 0, 10, 2)]))
    assert outcome.table()["weight"] == approx([.8, .8, .8, 1.6])
    assert outcome["MEAN"] == approx(.2 * 1 + .4 * 3 + .4 * 5)


@pytest.mark.parametrize("origin", [(0, 0), (500000, 7000000)])
def test_polygons_of_influence_against_counting_nearest_samples(origin):
    """An L with a hole, and samples on a pattern, in a cluster and outside."""
    random = np.random.default_rng(1)
    xy = np.r_[np.mgrid[5:100:15, 5:100:15].reshape(2, -1).T, random.normal(20, 6, (30, 2)),
               random.uniform(-40, 140, (30, 2))]
    rings = ([(0, 0), (100, 0), (100, 50), (50, 50), (50, 100), (0, 100), (0, 0)],
             [(10, 10), (30, 10), (30, 20), (10, 20), (10, 10)])
    wkt = ",".join("(%s)" % ",".join(f"{x} {y}" for x, y in np.add(ring, origin)) for ring in rings)
    weights = run("decluster", INPUT=layers.points(xy + origin, z=xy[:, 0] + 50), FIELD="z",
                  BOUNDARY=layers.polygons([f"POLYGON({wkt})"])).table()["weight"]
    x, y = random.uniform(0, 100, (2, 1000000))
    inside = ((x < 50) | (y < 50)) & ~((abs(x - 20) < 10) & (abs(y - 15) < 5))
    nearest = KDTree(xy).query(np.c_[x, y][inside])[1]
    assert weights / len(xy) == approx(np.bincount(nearest, minlength=len(xy)) / len(nearest), abs=7e-4)


def test_simulated_tonnage_and_intervals_on_walker_lake():
    outcome = on_walker("simulate", 10, CUTOFFS="100,300,500", QUANTILES="5,95")
    found, truth = outcome.raster(), walker_truth(10)
    for cutoff in (100, 300, 500):
        assert found[f"prob_{cutoff}"].mean() == approx((truth > cutoff).mean(), rel=.08)
    assert .85 <= np.mean((found["q5"] <= truth) & (truth <= found["q95"])) <= .95


def test_hermite_coefficients_match_rgeostats():
    x, y, grade, _, weight = np.loadtxt(data.outside("gslib", "cluster.dat"), skiprows=7).T
    theirs = np.loadtxt(data.outside("gslib", "hpoly_fromrgeostat.csv"), skiprows=1)
    ours = run("disjunctivekriging", INPUT=layers.points(np.c_[x, y], z=grade, w=weight), FIELD="z",
               WEIGHT_FIELD="w", POLYNOMIALS=39, CELL_SIZE=25,
               OUTPUT_ANAMORPHOSIS=TEMPORARY).table("OUTPUT_ANAMORPHOSIS")
    assert ours["coefficient"] * (-1) ** ours["order"] == approx(theirs, abs=5e-5)
