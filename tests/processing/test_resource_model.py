"""The model behind estimateresource and simulate: its uncertainty, its zeros and its thickness."""

import itertools
import re

import numpy as np
import pytest
from pytest import approx

from support import data, deposits, layers, reconciling
from support.deposits import Deposit, gaussian_field
from support.session import TEMPORARY, Refusal, run

PARTS_PER_MILLION, FIXED_CAP = 2, 3
WALKER = {"FIELD": "V", "EXTENT": data.WALKER_EXTENT, "CELL_SIZE": 10, "CUTOFFS": "100,300,500",
          "GRADE_UNIT": PARTS_PER_MILLION}
PATTERN = np.mgrid[10:200:20, 10:200:20].reshape(2, -1).T
SQUARE = {"FIELD": "z", "EXTENT": "0,200,0,200", "CELL_SIZE": 20, "CUTOFFS": "0"}
NOISE = np.random.default_rng(1).normal(size=(3, len(PATTERN)))


def resource(xy=PATTERN, settings=(), **fields):
    job = {**SQUARE, "THICKNESS_FIELD": "t" if "t" in fields else None, **dict(settings)}
    return run("estimateresource", INPUT=layers.points(xy, **fields), **job)


def row(outcome):
    return {name: values[0] for name, values in outcome.table("OUTPUT_TABLE").items()}


@pytest.fixture(scope="module")
def walker():
    return run("estimateresource", INPUT=data.samples("walker"), **WALKER)


@pytest.fixture(scope="module")
def reconciled():
    """Six small deposits of each kind of ground."""
    return [reconciling.reconcile(Deposit.synthetic(seed, ground, pattern, 70, block=30))
            for seed, (ground, pattern) in enumerate(itertools.product(
                deposits.GROUNDS, ["square", "random", "infill"] * 2))]


def test_p10_to_p90_holds_eight_in_ten(reconciled):
    """Intervals half as wide would hold 48%, and twice as wide 99%."""
    assert .68 < np.mean(np.hstack([one["tonnes"] + one["metal"] for one in reconciled])) < .92


def test_q5_to_q95_holds_nine_blocks_in_ten(reconciled):
    assert .85 < np.mean([one["blocks"] for one in reconciled]) < .95


def test_metal_is_unbiased(reconciled):
    """With 70 holes a single deposit can be far out, so the median is the surer figure."""
    assert np.median([one["bias"] for one in reconciled]) == approx(0, abs=.04)


def test_walker_lakes_tonnage(walker):
    assert walker.table("OUTPUT_TABLE")["tonnes"] == approx(
        [100 * (data.walker_truth(10) > cutoff).sum() for cutoff in (100, 300, 500)], rel=.08)


def test_walker_lakes_blocks(walker):
    truth, found = data.walker_truth(10), walker.raster()
    assert .85 <= np.mean((found["q5"] <= truth) & (truth <= found["q95"])) <= .95
    assert data.rmse(found["estimate"], truth) <= 95


def test_without_a_model_the_estimate_is_the_simulated_mean(walker):
    assert (walker.raster()["estimate"] == walker.raster()["simulated_mean"]).all()


def test_a_given_model_gives_the_kriged_estimate_and_shapes_the_table():
    noise, smooth = (run("estimateresource", INPUT=data.samples("walker"), MODEL=model, **WALKER)
                     for model in ("nugget(90000)", "spherical(90000, 200)"))
    assert (smooth.raster()["estimate"] == smooth.raster()["kriged"]).all()
    # Without any structure every block has the mean, which is below 500.
    assert noise.table("OUTPUT_TABLE")["tonnes"][2] < 1000 < smooth.table("OUTPUT_TABLE")["tonnes"][2] / 5


def test_a_given_model_of_the_scores_fixes_the_variogram():
    model = "nugget(0.25) + spherical(0.75, 50)"
    assert resource(z=np.exp(NOISE[0] / 2), settings={"SCORE_MODEL": model})["SCORE_MODEL_USED"] == model


def test_the_band_kriged_is_ordinary_kriging():
    xy, z = data.scattered()
    job = {"INPUT": layers.points(xy, z=z), "FIELD": "z", "CELL_SIZE": 10, "EXTENT": "0,100,0,100",
           "DISCRETISATION": 4, "MAX_SAMPLES": 24}
    result = run("estimateresource", **job)
    assert (result.raster()["kriged"]
            == run("ordinarykriging", MODEL=result["MODEL_USED"], **job).raster()["estimate"]).all()


def test_simulate_with_drawn_parameters_gives_the_resources_table():
    xy, z = data.scattered(30)
    job = {"INPUT": layers.points(xy, z=z), "FIELD": "z", "CELL_SIZE": 10, "EXTENT": "0,100,0,100",
           "DISCRETISATION": 4, "MAX_SAMPLES": 32, "CUTOFFS": "-1,1.2", "THICKNESS": 2, "DENSITY": 3}
    realisations = run("simulate", OUTPUT_REALISATIONS=TEMPORARY, DRAW_PARAMETERS=True, **job)
    counted = run("gradetonnage", INPUT_RASTER=realisations["OUTPUT_REALISATIONS"], **job).table()
    table = run("estimateresource", **job).table("OUTPUT_TABLE")
    for column in ("tonnes", "metal", "metal_p10"):
        assert table[column] == approx(counted[column], rel=.01)


def test_thickness_has_its_own_model():
    """A smooth lens, drilled closely in its thick middle, with a grade that is pure noise."""
    def thickness(xy):
        return 1 + 9 * np.exp(-((xy - 100) ** 2).sum(axis=1) / 2 / 30 ** 2)

    xy = np.r_[PATTERN, np.mgrid[73:130:7, 73:130:7].reshape(2, -1).T + .5]
    grades = np.exp(.3 * np.random.default_rng(2).normal(size=len(xy)))
    assert row(resource(xy, z=grades, t=thickness(xy)))["tonnes"] == approx(
        thickness(np.mgrid[.5:200, .5:200].reshape(2, -1).T).sum(), rel=.03)


def test_an_erratic_thickness_has_the_standard_error_of_its_mean():
    thickness = np.exp(.6 * NOISE[0])
    found = row(resource(z=np.ones(100), t=thickness))
    assert found["tonnes"] == approx(40000 * thickness.mean(), rel=.03)
    assert found["tonnes_p90"] - found["tonnes_p10"] == approx(2.56 * 40000 * thickness.std() / 10, rel=.3)


def test_the_grade_is_unbiased_in_thick_and_thin_ore():
    found = resource(z=np.exp(.4 * NOISE[1]), t=.5 + 5.5 * PATTERN[:, 0] / 200).raster()["estimate"]
    assert [found[:, :2].mean(), found[:, -2:].mean()] == approx([np.exp(.4 * NOISE[1]).mean()] * 2, rel=.1)


def test_barren_holes_end_the_orebody():
    ore = PATTERN[:, 0] < 120
    found = resource(z=[2. if one else None for one in ore], t=np.where(ore, 3 + .2 * NOISE[0], 0))
    assert row(found)["tonnes"] == approx(120 * 200 * 3, rel=.07)
    assert found.raster()["thickness"][:, -2:].mean() < .1


@pytest.mark.parametrize("name", ["estimateresource", "simulate"])
def test_zeros_lose_no_metal(name):
    """Ranking the zeros by their local means lost 8 to 13% of it."""
    estimated = true = 0
    for seed in range(12):
        random = np.random.default_rng(seed)
        grades = (gaussian_field(random, 60, nugget=.3, side=200) - .5).clip(0)
        assays = grades[PATTERN[:, 1], PATTERN[:, 0]]
        estimated += run(name, INPUT=layers.points(PATTERN + .5, z=assays), REALISATIONS=24,
                         OUTPUT=TEMPORARY, **SQUARE).raster()["estimate"].mean()
        true += assays.mean()
    assert estimated == approx(true, rel=.05)


@pytest.mark.parametrize("name, model", [("estimateresource", "SCORE_MODEL"), ("simulate", "MODEL")])
def test_the_nugget_averages_out_however_few_the_points(name, model):
    coarse, fine = (run(name, INPUT=layers.points(PATTERN, z=np.exp(NOISE[0])), DISCRETISATION=across,
                        OUTPUT=TEMPORARY, **{**SQUARE, "CUTOFFS": "2", "CELL_SIZE": 10,
                                             model: "nugget(0.7) + spherical(0.3, 60)"}).raster()
                    for across in (2, 6))
    assert coarse["prob_2"].mean() == approx(fine["prob_2"].mean(), rel=.1)
    assert coarse["variance"].mean() == approx(fine["variance"].mean(), rel=.1)


def test_the_checks_use_the_samples_inside_the_area():
    inside = (PATTERN < 100).all(axis=1)
    outcome = resource(z=np.where(inside, 1, .03) * np.exp(.1 * NOISE[0]),
                       settings={"EXTENT": "0,80,0,80"})
    assert float(re.search(r"the declustered samples ([\d.]+)", outcome.log)[1]) == approx(1, rel=.05)


@pytest.mark.parametrize("name", ["estimateresource", "simulate", "disjunctivekriging"])
def test_pairs_that_are_not_gaussian_warn_without_a_report(name):
    """Most neighbours are nearly equal, and a few are far apart."""
    xy = np.mgrid[5:200:10, 5:200:10].reshape(2, -1).T
    random = np.random.default_rng(3)
    z = np.where(random.random(400) < .12, random.uniform(0, 200, 400), xy[:, 0] + random.random(400))
    assert "do not look Gaussian" in run(name, INPUT=layers.points(xy, z=z / 10), OUTPUT=TEMPORARY,
                                         REALISATIONS=8, **SQUARE).warnings


@pytest.mark.parametrize("count", [2, 5])
def test_a_few_samples_run_with_a_model(count):
    grades = [1, 3, 2, 2.5, 1.5][:count]
    found = row(resource(PATTERN[::21][:count], z=grades, settings={"MODEL": "spherical(1, 50)"}))
    assert (found["tonnes"], found["grade"]) == approx((40000, 2), rel=.15)


def test_equal_grades_are_certain():
    found = row(resource(z=np.full(100, 1.5)))
    assert [found[name] for name in ("metal_p10", "metal", "metal_p90")] == approx([600] * 3)


@pytest.mark.parametrize("xy, fields, message", [
    (PATTERN[::21], {"z": [1, 3, 2, 2.5, 1.5]}, "5 samples.*Give a MODEL"),
    (PATTERN, {"z": [None] * 100, "t": [0] * 100}, "Every thickness is 0")])
def test_samples_that_cannot_be_estimated(xy, fields, message):
    with pytest.raises(Refusal, match=message):
        resource(xy, **fields)


def test_grades_above_100_percent_are_estimated_with_a_warning_at_the_top():
    outcome = resource(z=200 + NOISE[0])
    assert row(outcome)["grade"] == approx(200, abs=.5)
    assert re.search("cannot be a percentage.*GRADE_UNIT", outcome.warnings)
    assert "cannot be a percentage" in outcome.page().split("<h2")[0]


def test_no_grade_is_simulated_above_the_cap():
    capped, whole = (resource(z=np.exp(NOISE[0] / 2 + PATTERN[:, 0] / 200), settings=settings).raster()
                     for settings in ({"CAPPING": FIXED_CAP, "CAP": 1.5}, {}))
    assert capped["q95"].max() <= 1.5 < whole["q95"].max()


def test_a_gap_between_the_methods_opens_the_report():
    """One wild assay, to which the nearest-sample estimate gives a hundredth of the ground."""
    outcome = resource(z=np.r_[np.exp(.2 * NOISE[0, :55]), 90, np.exp(.2 * NOISE[0, 56:])])
    assert "more metal than the table" in outcome.warnings
    assert re.search('<ol><li>As a check, ordinary kriging gives [^<]*more metal', outcome.page())
