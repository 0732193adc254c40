"""Every method that gstat has gives gstat's numbers. See tests/data/make_expected.R."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import data, layers
from support.data import cases, numbers
from support.session import TEMPORARY, estimate_at, run

ORIGINS = pytest.mark.parametrize("shift", [(0, 0), (500000, 7000000)], ids=["near", "far"])


def targets_of(rows, shift=(0, 0)):
    xy, side = numbers(rows, "x", "y") + shift, float(rows[0].get("side", 0))
    return layers.squares(xy, side) if side else xy


def assert_matches(found, rows, tolerance):
    blocks = float(rows[0].get("side", 0)) > 0  # gstat weighs a block's points in single precision
    assert_allclose(found["estimate"], numbers(rows, "estimate"), rtol=tolerance)
    assert_allclose(found["variance"], numbers(rows, "variance"),
                    rtol=1e-6 if blocks else tolerance)


def krige(rows, shift=(0, 0)):
    case = rows[0]
    name, own = {"ordinary": ("ordinarykriging", {}),
                 "simple": ("simplekriging", {"MEAN": float(case["mean"])}),
                 "linear": ("universalkriging", {"DRIFT": 0}),
                 "quadratic": ("universalkriging", {"DRIFT": 1})}[case["method"]]
    return estimate_at(name, data.samples(case["data"], shift=shift), targets_of(rows, shift),
                       FIELD=case["field"], MODEL=case["model"], MAX_SAMPLES=int(case["nmax"]),
                       SEARCH_RATIO=1, **own)


@pytest.mark.parametrize("rows", cases("kriging", "data", "model", "method", "side", "nmax"))
def test_kriging(rows):
    has_drift = rows[0]["method"] in ("linear", "quadratic")
    assert_matches(krige(rows), rows, 1e-7 if has_drift else 1e-8)
    assert_matches(krige(rows, (500000, 7000000)), rows, 1e-7)


@pytest.mark.parametrize("rows", cases("variograms", "data", "measure", "directed"))
def test_variogram(rows):
    case = rows[0]
    found = run("variogram", INPUT=data.samples(case["data"]), FIELD=case["field"], LAGS=10,
                LAG=float(case["lag"]), MEASURE=int(case["measure"]),
                AZIMUTHS="0,45,90,135" if case["directed"] == "1" else None).table()
    assert_allclose(np.nan_to_num(found["azimuth"]), numbers(rows, "azimuth"))
    for column in ("pairs", "distance", "gamma"):
        assert_allclose(found[column], numbers(rows, column), rtol=1e-8)


def test_cross_variogram():
    found = run("variogram", INPUT=data.samples("jura"), FIELD="Cd", SECONDARY_FIELDS=["Ni"],
                LAG=.1537, LAGS=10).table()
    cross = np.array(found["first"]) != np.array(found["second"])
    assert_allclose(found["gamma"][cross], numbers(data.expected("cross_variogram"), "gamma"),
                    rtol=1e-8)


@pytest.mark.parametrize("rows", cases("idw", "power", "nmax"))
def test_inverse_distance(rows):
    found = estimate_at("idw", data.samples("meuse"), targets_of(rows), FIELD="zinc",
                        POWER=float(rows[0]["power"]), MAX_SAMPLES=int(rows[0]["nmax"]))
    assert_allclose(found["estimate"], numbers(rows, "estimate"), rtol=1e-8)


@pytest.mark.parametrize("column, name, settings", [
    ("idw", "idw", {}),
    ("all", "ordinarykriging", {"MAX_SAMPLES": 0}),
    ("near", "ordinarykriging", {"MAX_SAMPLES": 16}),
    ("holes_all", "ordinarykriging", {"MAX_SAMPLES": 0, "HOLE_FIELD": "hole"}),
    ("holes_near", "ordinarykriging", {"MAX_SAMPLES": 16, "HOLE_FIELD": "hole"}),
    ("near", "ordinarykriging", {"MAX_SAMPLES": 16, "HOLE_FIELD": "hole", "LEAVE_OUT": 1})])
def test_cross_validation(column, name, settings):
    rows = sorted(data.expected("cross_validation"), key=lambda r: (int(r["x"]), int(r["y"])))
    outcome = run(name, INPUT=data.samples("meuse", hole=np.arange(155) // 5), FIELD="zinc",
                  MODEL="nugget(9000) + exponential(160000, 1200)", OUTPUT_VALIDATION=TEMPORARY,
                  **settings)
    found = outcome.table("OUTPUT_VALIDATION")
    assert_allclose(found["estimate"], numbers(rows, column), rtol=1e-8)
    if name != "idw":
        assert_allclose(found["variance"], numbers(rows, column + "_variance"), rtol=1e-8)
    errors = numbers(rows, column) - found["observed"]
    assert_allclose(found["error"], errors, atol=1e-6)
    assert_allclose([outcome["CV_RMSE"], outcome["CV_MAE"], outcome["CV_BIAS"]],
                    [data.rmse(errors, 0), np.abs(errors).mean(), errors.mean()], rtol=1e-7)


@ORIGINS
@pytest.mark.parametrize("rows", cases("external_drift", "nmax"))
def test_external_drift(rows, shift, tmp_path):
    x, y, distance = numbers(data.records("meuse_river"), "x", "y", "dist").T
    cells = np.full((104, 78), np.nan)
    cells[((y.max() - y) / 40).astype(int), ((x - x.min()) / 40).astype(int)] = distance
    river = layers.write_raster(tmp_path / "river.tif", x.min() - 20 + shift[0],
                                y.max() + 20 + shift[1], 40, distance=cells)
    found = estimate_at("universalkriging", data.samples("meuse", shift=shift),
                        targets_of(rows, shift), FIELD="zinc", DRIFT=2, DRIFT_RASTERS=[river],
                        MODEL="nugget(25000) + spherical(60000, 800)",
                        MAX_SAMPLES=int(rows[0]["nmax"]))
    assert_matches(found, rows, 1e-7)


@ORIGINS
@pytest.mark.parametrize("rows", cases("cokriging", "where", "side", "nmax"))
def test_cokriging(rows, shift):
    sets = {"shared": [], "separate": ["jura_validation"],
            "both": ["jura", "jura_validation"]}[rows[0]["where"]]
    found = estimate_at(
        "cokriging", data.samples("jura", shift=shift), targets_of(rows, shift), FIELD="Cd",
        SECONDARY_FIELDS=["Ni", "Zn"], MAX_SAMPLES=int(rows[0]["nmax"]),
        SECONDARY_INPUT=data.samples(*sets, shift=shift) if sets else None,
        MODEL="nugget([0.3, 0.6, 6, 11, 20, 270]) + spherical([0.5, 3.4, 9, 71, 150, 600], 1.3)")
    assert_matches(found, rows, 1e-7)


def test_indicator_kriging_is_gstats_with_the_order_corrected():
    rows = data.expected("indicator")
    found = estimate_at("indicatorkriging", data.samples("walker"), targets_of(rows), FIELD="V",
                        THRESHOLDS="100,300,500", MAX_SAMPLES=16, MODEL=";".join(
                            f"nugget(0.05) + spherical(0.15, {reach})" for reach in (20, 40, 60)))
    raw = numbers(rows, "below_100", "below_300", "below_500")
    clipped = raw.clip(0, 1)
    corrected = (np.maximum.accumulate(clipped, axis=1)
                 + np.minimum.accumulate(clipped[:, ::-1], axis=1)[:, ::-1]) / 2
    assert 0 < (corrected == raw).all(axis=1).sum() < len(rows)
    assert_allclose(np.c_[found["prob_100"], found["prob_300"], found["prob_500"]], 1 - corrected,
                    atol=1e-9)
