"""Statistical promises, on seeded synthetic fields whose truth is known."""

import re

import numpy as np
import pytest
from pytest import approx

from support import data, layers, reference
from support.deposits import gaussian_field
from support.session import TEMPORARY, estimate_at, run


def sampled(field, count, random):
    xy = np.unique(random.integers(0, len(field), (count, 2)), axis=0)
    return xy + .5, field[xy[:, 1], xy[:, 0]]


@pytest.mark.parametrize("method", [0, 1])
def test_a_fit_finds_the_anisotropy_and_its_file_is_a_model(method):
    random = np.random.default_rng(1)
    xy, z = sampled(gaussian_field(random, 60, 1 / 3, 30, .1), 3000, random)
    samples = layers.points(xy, z=z)
    fit = run("fitvariogram", INPUT=samples, FIELD="z", METHOD=method, LAG=5,
              STRUCTURES="nugget + spherical")
    nugget, sill, reach, minor, azimuth = map(float, re.findall(r"[\d.]+", fit["MODEL"]))
    assert (nugget, sill) == approx((.1, .9), abs=.12)
    assert (reach, minor, azimuth) == approx((60, 20, 30), rel=.3)
    assert run("ordinarykriging", INPUT=samples, FIELD="z", MODEL=fit["OUTPUT"],
               CELL_SIZE=100)["MODEL_USED"] == fit["MODEL"]


def test_noise_is_fitted_as_nugget_with_a_warning():
    random = np.random.default_rng(2)
    fit = run("fitvariogram", INPUT=layers.points(random.uniform(0, 99, (500, 2)),
                                                  z=random.normal(size=500)), FIELD="z")
    assert "pure nugget" in fit.warnings


def test_only_the_lags_with_weight_count():
    walker = {"INPUT": data.samples("walker"), "FIELD": "V", "LAG": 10}
    gamma = run("variogram", **walker).table()["gamma"]
    for settings, wanted in [({"FIT_LAGS": 1}, gamma[0]),
                             ({"LAG_WEIGHTS": "0,1,3"}, (gamma[1] + 3 * gamma[2]) / 4),
                             ({"LAG_WEIGHTS": "1,1,1", "METHOD": 1}, gamma[1])]:
        model = run("fitvariogram", STRUCTURES="nugget", **walker, **settings)["MODEL"]
        assert float(model[7:-1]) == approx(wanted, rel=1e-5)


@pytest.mark.parametrize("shared", [True, False])
def test_a_dense_secondary_variable_helps_with_a_fitted_model(shared):
    random = np.random.default_rng(3)
    common = gaussian_field(random, 50, side=200)
    grade = common + .3 * random.normal(size=common.shape)
    (xy, z), (dense, _), (check, truth) = (sampled(grade, n, random) for n in (80, 900, 500))
    dense = np.unique(np.r_[xy, dense], axis=0) if shared else dense + .25
    helper = layers.points(dense, s=100 * common[tuple(dense.astype(int).T[::-1])])
    alone, helped = (data.rmse(estimate_at(name, layers.points(xy, z=z), check, SECONDARY_INPUT=helper,
                                           SECONDARY_FIELDS="s")["estimate"], truth)
                     for name in ("ordinarykriging", "cokriging"))
    assert helped < .85 * alone


@pytest.mark.parametrize("settings", [{}, {"LOG_MEAN": 0}], ids=["ordinary", "simple"])
def test_lognormal_kriging_is_unbiased(settings):
    random, biases = np.random.default_rng(4), []
    for _ in range(40):
        grades = np.exp(.9 * gaussian_field(random, 25, nugget=.2, side=100))
        xy, z = sampled(grades, 150, random)
        biases.append(run("lognormalkriging", INPUT=layers.points(xy, z=z), FIELD="z", CELL_SIZE=5,
                          MODEL="nugget(0.162) + spherical(0.648, 25)", EXTENT="0,100,0,100",
                          **settings).raster()["estimate"].mean() - grades.mean())
    assert abs(np.mean(biases)) < 3 * np.std(biases) / np.sqrt(len(biases)) < .06


def test_realisations_reproduce_samples_histogram_and_variogram():
    random = np.random.default_rng(5)
    xy, z = sampled(gaussian_field(random, 15, nugget=.1, side=120), 250, random)
    samples = layers.points(xy, z=np.exp(z))
    job = {"INPUT": samples, "FIELD": "z", "EXTENT": "0,120,0,120", "CELL_SIZE": 1,
           "DISCRETISATION": 1, "MODEL": "nugget(0.1) + spherical(0.9, 15)", "REALISATIONS": 20,
           "OUTPUT_REALISATIONS": TEMPORARY, "OUTPUT": TEMPORARY, "QUANTILES": "10"}
    outcome = run("simulate", **job)
    fields = np.array(list(outcome.raster("OUTPUT_REALISATIONS").values()))
    assert fields[:, 119 - xy[:, 1].astype(int), xy[:, 0].astype(int)] == approx(
        np.tile(np.exp(z), (20, 1)), rel=1e-6)
    weights = run("decluster", INPUT=samples, FIELD="z").table()["weight"]
    for p in (.1, .3, .5, .7, .9):
        assert np.mean(fields <= reference.quantile(np.exp(z), weights, p)) == approx(p, abs=.03)
    # The samples carry their own field's chance departures from the model: 0.12 at the last lag.
    logs = np.log(fields)
    for lag in (1, 3, 6, 12, 24):
        gamma = np.mean([(one[:, lag:] - one[:, :-lag]) ** 2 / 2
                         for one in (logs, logs.swapaxes(1, 2))])
        assert gamma / logs.var() == approx(1 - .9 * reference.spherical(lag, 15), abs=.1)

    summary, ordered = outcome.raster(), np.sort(fields, axis=0)
    assert summary["estimate"] == approx(fields.mean(axis=0), rel=1e-5)
    assert summary["q10"] == approx(.9 * ordered[1] + .1 * ordered[2], rel=1e-5)  # rank 2.1 of 20
    other = run("simulate", **job, SEED=2).raster()
    assert np.mean(other["estimate"] != summary["estimate"]) > .95


def test_inverse_distance_draws_follow_the_weights_and_the_power_is_chosen():
    pair = layers.points([(0, 0), (3, 0)], z=[1, 2])
    found = estimate_at("idw", pair, [(1, 0)], REALISATIONS=1000)
    assert np.mean([found[f"real_{i}"][0] == 1 for i in range(1, 1001)]) == approx(.8, abs=.04)

    def validated(**settings):
        return run("idw", INPUT=data.samples("walker"), FIELD="V", OUTPUT_VALIDATION=TEMPORARY,
                   **settings)

    assert validated(OPTIMISE_POWER=True)["CV_RMSE"] <= min(
        validated(POWER=power)["CV_RMSE"] for power in (1, 1.5, 2, 3))


def test_block_probabilities_of_disjunctive_kriging_match_walker_lake():
    found = run("disjunctivekriging", INPUT=data.samples("walker"), FIELD="V", CELL_SIZE=10,
                EXTENT=data.WALKER_EXTENT, CUTOFFS="100,300,500").raster()
    truth = data.walker_truth(10)
    for cutoff in (100, 300, 500):
        assert found[f"prob_{cutoff}"].mean() == approx((truth > cutoff).mean(), rel=.1)
        assert found[f"metal_{cutoff}"].mean() == approx((truth * (truth > cutoff)).mean(), rel=.1)
