"""Statistics, outliers and transforms."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from support import data, layers
from support.session import TEMPORARY, Refusal, run

XY, Z = data.scattered(300)


def of(name, z=Z, **settings):
    return run(name, INPUT=layers.points(XY[:len(z)], z=z), FIELD="z", **settings)


def test_moments_and_the_entropy_histogram():
    outcome = of("statistics")
    assert [outcome[key] for key in ("MEAN", "VARIANCE", "SKEWNESS", "KURTOSIS")] == approx(
        [Z.mean(), Z.var(), stats.skew(Z), stats.kurtosis(Z, fisher=False)])
    classes = max(range(5, 26), key=lambda m: stats.entropy(np.histogram(Z, m)[0]) / np.log(m))
    assert outcome["CLASSES"] == classes
    assert outcome.table()["frequency"] == approx(np.histogram(Z, classes)[0] / len(Z))


def test_smoothing_keeps_mean_and_variance_and_is_the_linear_programmes_optimum():
    table = of("statistics", np.round(np.log(Z), 1) + 3, SMOOTHING=1).table()
    raw, smooth, middles = table["frequency"], table["smoothed"], (table["lower"] + table["upper"]) / 2
    moments = np.array([middles ** order for order in range(3)])
    assert moments @ smooth == approx(moments @ raw) and smooth.min() >= 0
    rows = np.r_[np.eye(len(raw)), np.diff(np.eye(len(raw)), axis=0)]
    wanted, slack = np.r_[raw, np.zeros(len(raw) - 1)], -np.eye(len(rows))
    best = optimize.linprog(np.r_[0 * raw, np.ones(len(rows))],
                            np.block([[rows, slack], [-rows, slack]]), np.r_[wanted, -wanted],
                            np.c_[moments, np.zeros((3, len(rows)))], moments @ raw)
    assert np.abs(rows @ smooth - wanted).sum() == approx(best.fun)


def test_advice():
    y = np.random.default_rng(1).permutation(stats.norm.ppf((np.arange(300) + .5) / 300))
    normal, lognormal = of("statistics", 10 + y), of("statistics", np.exp(y))
    assert (normal["TRANSFORM"], lognormal["TRANSFORM"]) == ("none", "logarithm")
    assert "mixed" not in normal.warnings + lognormal.warnings
    assert "mixed populations" in of("statistics", np.exp(y / 2 + 4 * (XY[:, 0] > 60))).warnings


def test_krige_hawkins_by_arithmetic():
    outcome = of("capoutliers", [12, 2, 3, 4, 3, 2, 4], NEIGHBOURS=6, LOCAL_VARIANCE=1)
    assert outcome.table()["capped"] == approx([4.89315, 2, 3, 4, 3, 2, 4], abs=1e-5)
    assert list(outcome.table()["outlier"]) == [1, 0, 0, 0, 0, 0, 0] and outcome["OUTLIERS"] == 1
    assert outcome["METAL_REMOVED"] == approx((12 - 4.89315) / 30, abs=1e-6)


def test_the_other_caps():
    near = np.argsort(np.linalg.norm(XY[:, None] - XY, axis=2), axis=1)[:, 1:13]
    limits = Z[near].mean(axis=1) + np.sqrt(3.84 * Z[near].var(axis=1, ddof=1).mean() * 13 / 12)
    assert of("capoutliers").table()["capped"] == approx(np.minimum(Z, limits))
    assert of("capoutliers", METHOD=1, PERCENTILE=90)["OUTLIERS"] == 30
    assert of("capoutliers", METHOD=2, CAP=2).table()["capped"] == approx(np.minimum(Z, 2))
    with pytest.raises(Refusal, match="Set CAP"):
        of("capoutliers", METHOD=2)


@pytest.mark.parametrize("method, formula", list(enumerate([
    None, np.sqrt, lambda z: np.arccos(np.sqrt(z / 10)), lambda z: np.arcsin(np.sqrt(z / 10)),
    lambda z: stats.norm.ppf((stats.rankdata(z) - .5) / len(z))])))
def test_each_transform_and_its_inverse(tmp_path, method, formula):
    z = np.r_[0, 0, np.round(Z[2:], 2)]
    there = of("transform", z, METHOD=method)
    values = there.table()["transformed"]
    assert values == approx(formula(z)) if formula else stats.skew(values) == approx(0, abs=1e-9)
    raster = layers.write_raster(tmp_path / "t.tif", 0, 1, 1, t=[np.r_[values, np.nan]])
    back = run("backtransform", TRANSFORM_FILE=there["OUTPUT_TRANSFORM"], INPUT=there.layer(),
               FIELD="transformed", INPUT_RASTER=raster)
    assert back.table()["back_transformed"] == approx(z, abs=1e-12)
    assert back.raster("OUTPUT_RASTER")["estimate"][0] == approx(np.r_[z, np.nan], abs=1e-6,
                                                                 nan_ok=True)


def test_a_cut_off_transform_file_is_refused(tmp_path):
    (tmp_path / "cut.txt").write_text(of("transform", METHOD=4).page("OUTPUT_TRANSFORM")[:900])
    with pytest.raises(Refusal, match="damaged"):
        run("backtransform", TRANSFORM_FILE=tmp_path / "cut.txt", INPUT=layers.points(XY, z=Z),
            FIELD="z")


@pytest.mark.parametrize("z", [Z, [2.] * 60, [2.], [2., 3.], [None, 0, 0, -99] + list(Z[:60])],
                         ids=["plain", "equal", "one", "two", "gaps"])
@pytest.mark.parametrize("name", [
    "statistics", "capoutliers", "transform", "decluster", "variogram", "fitvariogram",
    "changeofsupport", "compareestimators", "neighbourhoodanalysis", "estimateresource"])
def test_every_report_copes_or_names_the_cause(name, z):
    try:
        page = run(name, INPUT=layers.points(XY[:len(z)], **{"<b>": z}), FIELD="<b>",
                   REALISATIONS=8, OUTPUT_REPORT=TEMPORARY).page()
    except Refusal as refusal:
        assert len(set(z)) < 3 and any(cause in str(refusal) for cause in ("too few", "only 1"))
    else:
        assert "&lt;b&gt;" in page and "<b>" not in page
        assert '"nan' not in page and " nan" not in page and " inf " not in page
