"""Awkward input, for every estimator. A new estimator joins with a line in ESTIMATORS."""

import resource
import threading
from dataclasses import dataclass, field

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsPointXY, QgsProcessingFeatureSourceDefinition, QgsProject)

from support import data, layers
from support.session import TEMPORARY, Log, Refusal, algorithm, run

XY, Z = data.scattered()
UTM, FAR = "EPSG:32750", np.array([500000, 7000000])


@dataclass
class Estimator:
    name: str
    settings: dict = field(default_factory=dict)
    # One system holds all of a target's neighbours.
    kriges: bool = True
    honours_samples: bool = True
    # Tiny moves of the samples reshuffle its random path.
    random: bool = False
    # A block that is partly inside the orebody is estimated, wherever its centre lies.
    counts_part_blocks: bool = False

    def run(self, samples, log=None, **more):
        return run(self.name, log, **{"INPUT": samples, "FIELD": "z", "EXTENT": "0,100,0,100",
                                      "CELL_SIZE": 10, "OUTPUT": TEMPORARY, **self.settings, **more})

    def grid(self, samples, **more):
        return self.run(samples, **more).raster()["estimate"]

    def takes(self, parameter):
        return algorithm(self.name).parameterDefinition(parameter) is not None


ESTIMATORS = [
    Estimator("ordinarykriging"),
    Estimator("simplekriging"),
    Estimator("universalkriging"),
    Estimator("cokriging", {"SECONDARY_FIELDS": "helper"}),
    Estimator("lognormalkriging"),
    Estimator("indicatorkriging"),
    Estimator("disjunctivekriging"),
    Estimator("simulate", {"REALISATIONS": 20}, random=True),
    Estimator("estimateresource", {"REALISATIONS": 24, "GRADE_UNIT": 1}, random=True,
              counts_part_blocks=True),
    Estimator("idw", kriges=False),
    Estimator("weightedmedian", kriges=False, honours_samples=False),
    Estimator("nearestneighbour", kriges=False),
]


@pytest.fixture(params=ESTIMATORS, ids=lambda one: one.name)
def estimator(request):
    return request.param


def samples(xy=XY, z=Z, crs="", **more):
    """With a second variable for cokriging, which is tied to the place and not to the row."""
    known = dict(zip(map(tuple, XY), np.sqrt(Z) + np.sin(XY[:, 0] * 7) / 9))
    helper = more.pop("helper", None) or [known.get(tuple(at[:2])) for at in xy]
    return layers.points(xy, crs, z=z, helper=helper, **more)


def moved(xy, crs=""):
    return samples(xy, crs=crs, helper=list(layers.columns(samples())["helper"]))


def model_for(estimator, text):
    sills = "[1, 0.5, 1]" if estimator.name == "cokriging" else "1"
    return text.replace("SILL", sills)


def test_missing_values_and_empty_geometries_are_skipped_and_counted(estimator):
    gaps = [None, float("nan"), -99, -999, -9999, -1e21]
    dirty = samples(np.r_[XY, XY[:6] + 1], list(Z) + gaps)
    nowhere = layers.from_wkt("Point", [None, "POINT EMPTY"], z=[5, 5], helper=[1, 1])
    dirty.dataProvider().addFeatures(list(nowhere.getFeatures()))
    outcome = estimator.run(dirty)
    assert (outcome["SAMPLES_USED"], outcome["SAMPLES_SKIPPED"]) == (60, 8)
    assert_array_equal(outcome.raster()["estimate"], estimator.grid(samples()))


def test_numbers_stored_as_text(estimator):
    texts = ["<0,5"] + [f" {value} ".replace(".", ",") for value in Z[1:]] + ["lost", "", "N/A"]
    outcome = estimator.run(samples(np.r_[XY, XY[:3] + 1], texts))
    assert_array_equal(outcome.raster()["estimate"], estimator.grid(samples(z=np.r_[.25, Z[1:]])))
    assert outcome["SAMPLES_SKIPPED"] == 3
    assert "1 values below detection" in outcome.warnings and "61 'lost'" in outcome.warnings


@pytest.mark.parametrize("rule, kept", [(0, 2), (1, 3), (2, 1)])
def test_samples_at_one_location_are_merged(estimator, rule, kept):
    outcome = estimator.run(samples(np.r_[XY[:1], XY], np.r_[3, 1, Z[1:]]), DUPLICATES=rule)
    assert_array_equal(outcome.raster()["estimate"], estimator.grid(samples(z=np.r_[kept, Z[1:]])))
    assert "2 samples at 1 locations" in outcome.warnings


def test_duplicates_can_stop_the_run(estimator):
    with pytest.raises(Refusal, match="share the location.*DUPLICATES"):
        estimator.run(samples(np.r_[XY[:1], XY], np.r_[3, Z]), DUPLICATES=3)


@pytest.mark.parametrize("given", [False, True], ids=["fitted", "given"])
@pytest.mark.parametrize("xy, z", [
    (XY, np.full(60, 2.5)), ([(5, 5)], [2.5]), ([(5, 5), (50, 70)], [2, 3]),
    (np.c_[np.arange(30) * 3, np.arange(30) * 2], 2.5 + np.sin(np.arange(30) / 3) / 2)],
    ids=["equal", "one", "two", "line"])
def test_degenerate_samples_give_the_obvious_estimate_or_the_cause(estimator, xy, z, given):
    model = model_for(estimator, "nugget(SILL) + spherical(SILL, 40)") if given else None
    try:
        found = estimator.grid(samples(xy, z, helper=list(np.cos(np.arange(len(z))))), MODEL=model)
    except Refusal as refusal:
        assert estimator.kriges
        assert any(cause in str(refusal) for cause in ("too few", "on a line", "all are equal"))
        return
    # A sill of 2 in the logarithms says that unseen grades are far higher than those seen.
    if not (given and estimator.name == "lognormalkriging"):
        margin = .25 * np.ptp(z) + 1e-6
        assert min(z) - margin <= found.min() and found.max() <= max(z) + margin
    assert np.isfinite(found).all()


@pytest.mark.parametrize("most", [24, 0])
def test_a_gaussian_model_without_nugget_on_close_samples(estimator, most):
    if not estimator.kriges or (estimator.random and most == 0):
        pytest.skip("it solves no such system")
    close = samples(np.r_[XY, XY[:20] + 1e-5], np.r_[Z, Z[:20] * 1.3])
    outcome = estimator.run(close, MODEL=model_for(estimator, "gaussian(SILL, 60)"),
                            MAX_SAMPLES=most)
    found = outcome.raster()["estimate"]
    assert -Z.max() / 2 < found.min() and found.max() < 2 * Z.max()
    assert "regularised" in outcome.warnings


def test_a_third_of_the_grades_are_zero(estimator):
    barren = samples(z=np.where(Z < np.quantile(Z, 1 / 3), 0, Z))
    if estimator.name == "lognormalkriging":
        with pytest.raises(Refusal, match="zero or negative.*SHIFT"):
            estimator.run(barren)
    found = estimator.grid(barren, SHIFT=1)
    assert found.mean() == pytest.approx(layers.columns(barren)["z"].mean(), rel=.25)


def test_a_point_on_a_sample_returns_it(estimator):
    if not estimator.honours_samples:
        pytest.skip("the distance ratio lets no sample silence the rest")
    if not estimator.takes("TARGETS"):
        pytest.skip("it estimates only blocks")
    found = estimator.run(samples(), TARGETS=samples(), OUTPUT_VECTOR=TEMPORARY, POWER=50)
    assert "OUTPUT" not in found
    table = found.table("OUTPUT_VECTOR")
    assert_allclose(table["estimate"], Z, rtol=1e-6 if estimator.random else 1e-14)
    assert not np.any(table.get("variance", 0))


def test_far_northings_change_nothing(estimator):
    far = estimator.grid(moved(XY + FAR, UTM), EXTENT="500000,500100,7000000,7000100")
    assert_allclose(far, estimator.grid(samples()), rtol=2e-6)


def test_degrees_are_measured_in_the_local_utm_zone(estimator):
    to_degrees = QgsCoordinateTransform(QgsCoordinateReferenceSystem(UTM),
                                        QgsCoordinateReferenceSystem("EPSG:4326"),
                                        QgsProject.instance())

    def in_degrees(xy):
        return [tuple(to_degrees.transform(QgsPointXY(*at))) for at in xy + FAR]

    corners = np.array([(0, 0), (71, 0), (71, 100), (0, 100), (0, 0)])
    outline = "POLYGON((" + ",".join(f"{x!r} {y!r}" for x, y in in_degrees(corners)) + "))"
    extent = f"500000,500100,7000000,7000100 [{UTM}]"
    outcome = estimator.run(moved(in_degrees(XY), "EPSG:4326"), EXTENT=extent,
                            BOUNDARY=layers.polygons([layers.box(500000, 7e6, 500071, 7000100)], UTM))
    planar = estimator.grid(moved(XY + FAR, UTM), EXTENT=extent,
                            BOUNDARY=layers.polygons([outline], "EPSG:4326"))
    assert "32750" in outcome.warnings and "32750" in outcome.raster().wkt
    assert np.isnan(planar).sum() == (20 if estimator.counts_part_blocks else 30)
    assert_allclose(outcome.raster()["estimate"], planar, rtol=1e-4)


def test_mine_coordinates_labelled_as_degrees_are_used_as_they_are(estimator):
    outcome = estimator.run(samples(crs="EPSG:4326"), OUTPUT_VECTOR=TEMPORARY,
                            BOUNDARY=layers.polygons([layers.box(0, 0, 100, 100)], "EPSG:4326"))
    assert "mine grid" in outcome.warnings and outcome.raster().wkt == ""
    assert not outcome.layer("OUTPUT_VECTOR").crs().isValid()
    assert_array_equal(outcome.raster()["estimate"], estimator.grid(
        samples(), BOUNDARY=layers.polygons([layers.box(0, 0, 100, 100)])))


def test_an_extent_grows_to_whole_cells(estimator):
    outcome = estimator.run(samples(), EXTENT="3,48,1,22", CELL_HEIGHT=4, OUTPUT_VECTOR=TEMPORARY)
    raster, blocks = outcome.raster(), outcome.table("OUTPUT_VECTOR")
    assert raster.transform == (3, 10, 0, 25, 0, -4) and raster["estimate"].shape == (6, 5)
    assert_allclose(blocks["xy"], raster.centres())
    assert_allclose(blocks["estimate"], raster["estimate"].ravel(), rtol=1e-6)


def test_an_invalid_boundary_with_holes_and_parts_is_repaired(estimator):
    bow_tie = "POLYGON((0 0,40 20,40 0,0 20,0 0))"
    holed = f"MULTIPOLYGON(({layers.ring(50, 50, 80, 80)},{layers.ring(60, 60, 70, 70)})," \
            f"({layers.ring(0, 80, 20, 100)}),({layers.ring(10, 80, 30, 100)}))"
    outcome = estimator.run(samples(), BOUNDARY=layers.polygons([bow_tie, holed]))
    raster = outcome.raster()
    filled = {tuple(at) for at in raster.centres()[np.isfinite(raster["estimate"]).ravel()]}
    across_the_bow_tie = (5, 15, 25, 35) if estimator.counts_part_blocks else (5, 35)
    assert filled == ({(x, y) for x in across_the_bow_tie for y in (5, 15)}
                      | {(x, y) for x in (55, 65, 75) for y in (55, 65, 75)} - {(65, 65)}
                      | {(x, y) for x in (5, 15, 25) for y in (85, 95)})
    assert "repaired" in outcome.warnings


def test_each_domain_uses_only_its_own_samples(estimator):
    domains = layers.polygons([layers.box(0, 0, 50, 100), layers.box(50, 0, 100, 100),
                               layers.box(0, 100, 100, 110)], zone=["west", "east", "empty"])
    plain, richer = (estimator.run(samples(z=np.where(XY[:, 0] > 50, Z * factor, Z)),
                                   BOUNDARY=domains, DOMAIN_FIELD="zone", EXTENT="0,100,0,110",
                                   DISCRETISATION=4)
                     for factor in (1, 100))
    before, after = plain.raster()["estimate"], richer.raster()["estimate"]
    assert_array_equal(before[:, :5], after[:, :5])
    assert np.isnan(after[0]).all() and "Domain empty: It has no samples" in richer.warnings
    assert after[1:, 5:].mean() > 50 * before[1:, 5:].mean()
    again = estimator.grid(samples(), BOUNDARY=domains, DOMAIN_FIELD="zone", EXTENT="0,100,0,110",
                           DISCRETISATION=4, MODEL=plain["MODEL_USED"] if estimator.takes("MODEL") else None)
    # A resource's estimate is kriged only when it is given a model.
    assert_array_equal(again, plain.raster().get("kriged", before))


def test_shuffled_rows_and_thread_counts_change_no_bit(estimator):
    def table(order, threads):
        QgsApplication.setMaxThreads(threads)
        try:
            return estimator.run(samples(XY[order], Z[order]), CELL_SIZE=2.5, DIAGNOSTICS=True,
                                 OUTPUT_VECTOR=TEMPORARY).table("OUTPUT_VECTOR")
        finally:
            QgsApplication.setMaxThreads(-1)

    first, second = table(np.arange(60), 1), table(np.random.default_rng(1).permutation(60), 2)
    for band in first:
        assert_array_equal(first[band], second[band])


def test_multipoints_z_filters_and_selections(estimator):
    helper = list(layers.columns(samples())["helper"])
    layer = layers.from_wkt("MultiPointZM", [f"MULTIPOINT ZM(({x} {y} 3 4))" for x, y in XY]
                            + ["MULTIPOINT ZM((1 1 0 0),(2 2 0 0))"], z=np.r_[Z, 99],
                            helper=helper + [1])
    assert estimator.run(layer)["SAMPLES_USED"] == 62
    QgsProject.instance().addMapLayer(layer)
    layer.selectByExpression("z < 99")
    chosen = estimator.grid(QgsProcessingFeatureSourceDefinition(layer.id(), True))
    layer.setSubsetString("z < 99")
    assert_array_equal(chosen, estimator.grid(samples()))
    assert_array_equal(chosen, estimator.grid(layer))


def test_huge_jobs_are_refused(estimator):
    with pytest.raises(Refusal, match="2,000,000,000.*CELL_SIZE"):
        estimator.run(samples(), CELL_SIZE=.002)
    with pytest.raises(Refusal, match="20,000,000.*CELL_SIZE"):
        estimator.run(samples(), CELL_SIZE=.02, OUTPUT_VECTOR=TEMPORARY)
    if estimator.kriges:
        xy, z = data.scattered(10050)
        with pytest.raises(Refusal, match="10,000.*MAX_SAMPLES"):
            estimator.run(samples(xy, z, helper=list(z)), MAX_SAMPLES=0)


@pytest.mark.parametrize("failure", ["cancel", "full disk"])
@pytest.mark.parametrize("output, name", [("OUTPUT", "a.tif"), ("OUTPUT_VECTOR", "a.gpkg"),
                                          ("OUTPUT_VECTOR", "a.csv")])
def test_a_failure_leaves_the_earlier_file_unharmed(estimator, tmp_path, failure, output, name):
    (tmp_path / name).write_text("earlier")
    log = Log(lambda feedback, done: failure == "cancel" and done > 20 and feedback.cancel())
    layer, limits = samples(), resource.getrlimit(resource.RLIMIT_FSIZE)
    if failure == "full disk":
        resource.setrlimit(resource.RLIMIT_FSIZE, (150000 if name == "a.gpkg" else 20000, limits[1]))
    try:
        with pytest.raises(Refusal, match="Cancelled" if failure == "cancel" else "Could not write"):
            estimator.run(layer, log, CELL_SIZE=1, DISCRETISATION=1, **{output: tmp_path / name})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [file.name for file in tmp_path.iterdir()] == [name]
    assert (tmp_path / name).read_text() == "earlier"


def test_a_cancel_from_another_thread_stops_a_long_run(estimator):
    log = Log()
    threading.Timer(.2, log.cancel).start()
    with pytest.raises(Refusal, match="Cancelled"):
        estimator.run(samples(), log, CELL_SIZE=.04 if estimator.random else .005, DISCRETISATION=1)


def test_bad_destinations_are_refused(estimator, tmp_path):
    source = layers.save(samples(), tmp_path / "samples.gpkg")
    (tmp_path / "folder.tif").mkdir()
    table = "OUTPUT_VALIDATION" if estimator.takes("OUTPUT_VALIDATION") else "OUTPUT_TABLE"
    for message, outputs in [
            ("is an input", {"OUTPUT_VECTOR": source}),
            ("is an input", {"OUTPUT_VECTOR": f"ogr:dbname='{source}' table=\"samples\" (geom)"}),
            ("Cannot write to the folder", {"OUTPUT": tmp_path / "missing" / "a.tif"}),
            ("not a file", {"OUTPUT": tmp_path / "folder.tif"}),
            ("Two outputs", {"OUTPUT_VECTOR": tmp_path / "a.csv", table: tmp_path / "a.csv"})]:
        with pytest.raises(Refusal, match=message):
            estimator.run(source, **outputs)
    assert estimator.run(source)["SAMPLES_USED"] == 60


def test_users_text_stays_text(estimator, tmp_path):
    folder = tmp_path / "矿体 Grube ä"
    folder.mkdir()
    name = "<script>alert(1)</script>"
    outcome = estimator.run(samples(hole=["=1+1"] * 30 + ["007"] * 30, **{name: Z}), FIELD=name,
                            HOLE_FIELD="hole", OUTPUT=folder / "品位.tif",
                            OUTPUT_VALIDATION=folder / "检验.csv", OUTPUT_REPORT=folder / "报告.html")
    assert "<script" not in outcome.page() and "&lt;script&gt;" in outcome.page()
    if estimator.takes("OUTPUT_VALIDATION"):
        assert {row["hole"] for row in data.rows(folder / "检验.csv")} == {"'=1+1", "007"}
    assert np.isfinite(outcome.raster()["estimate"]).all()


def test_only_a_layer_and_a_field_are_needed(estimator):
    outcome = run(estimator.name, INPUT=samples(), FIELD="z", **estimator.settings)
    mean = np.nanmean if estimator.counts_part_blocks else np.mean
    assert mean(outcome.raster()["estimate"]) == pytest.approx(Z.mean(), rel=.15)
    assert "Cell size:" in outcome.log and "Grid:" in outcome.log
    assert not estimator.takes("MODEL") or outcome["MODEL_USED"] in outcome.log
    assert outcome.steps == sorted(outcome.steps) and outcome.steps[-1] == 100
