"""TREND_LINES and FAULTS: against plain versions, in every algorithm, on sections, and drawn badly."""

import json
import sqlite3

import numpy as np
import pytest
from pytest import approx

from support import bodies, data, layers, reconciling, reference, session, structures
from support.session import TEMPORARY, Refusal, estimate_at, run
from support.structures import lines

XY, Z = data.scattered()
SAMPLES = {"z": Z, "s": Z + np.cos(XY[:, 0]), "rock": ["AB"[int(z > 1)] for z in Z]}
TARGETS = np.random.default_rng(3).uniform(0, 100, (30, 2))
MODEL = "nugget(0.05) + spherical(0.3, 60)"
ALONG = "nugget(0.05) + spherical(0.3, range=80, minor=20, azimuth=90)"
THROUGH, DYING = [(30, -10), (45, 50), (35, 110)], [(60, 35), (70, 50), (72, 68)]
BENDS = [[(0, y), (25, y + 15), (50, y + 20), (75, y + 15), (100, y)] for y in (10, 60)]


def links(a, b):
    """From the formulas of the manual, with the pairs that a fault parts."""
    def sides(places):
        rays = np.array(DYING) @ [1, 1j] - (places @ [1, 1j])[:, None]
        x = np.interp(places[:, 1], *np.array(THROUGH).T[::-1])
        return np.c_[places[:, 0] > x, np.angle(rays[:, 1:] / rays[:, :-1]).sum(axis=1) / (2 * np.pi)]

    steps = sides(np.array(a))[:, None] - sides(np.array(b))
    return np.exp(-3 * (steps ** 2).sum(axis=2)), (np.abs(steps) > .6).any(axis=2)


def among_faults(name, targets, **settings):
    return estimate_at(name, layers.points(XY, **SAMPLES), targets, FAULTS=lines([THROUGH, DYING]),
                       **settings)


@pytest.mark.parametrize("side, count", [(0, 12), (9, 12), (9, 0)])
def test_kriging_among_faults_against_a_plain_version(side, count):
    def covariance(a, b):
        return .3 * reference.spherical(reference.distances(a, b), 60) * links(a, b)[0]

    found = among_faults("ordinarykriging", layers.squares(TARGETS, side) if side else TARGETS, MODEL=MODEL,
                         MAX_SAMPLES=count)
    for i, at in enumerate(TARGETS):
        points = reference.block_points(at, side)
        beyond = links(XY, points)[1].all(axis=1)
        near = np.lexsort([reference.distances(XY, [at])[:, 0], beyond])[:count or None]
        matrix = np.pad(covariance(XY[near], XY[near]) + .05 * np.eye(len(near)), (0, 1), constant_values=1)
        matrix[-1, -1] = 0
        wanted = np.append(covariance(XY[near], points).mean(axis=1), 1)
        weights = np.linalg.solve(matrix, wanted)
        variance = (covariance(points, points).mean() if side else .35) - weights @ wanted
        assert found["estimate"][i] == approx(weights[:-1] @ Z[near], abs=1e-6)
        assert found["variance"][i] == approx(variance, abs=1e-6)


def test_the_nearest_sample_and_the_variogram_keep_to_their_side():
    apart = reference.distances(TARGETS, XY) + 1e3 * links(TARGETS, XY)[1]
    assert among_faults("nearestneighbour", TARGETS)["estimate"] == approx(Z[apart.argmin(axis=1)])
    table = run("variogram", INPUT=layers.points(XY, z=Z), FIELD="z", FAULTS=lines([THROUGH, DYING]), LAG=10,
                LAGS=4, OUTPUT=TEMPORARY).table()
    lags = np.where(links(XY, XY)[1], 0, np.ceil(reference.distances(XY, XY) / 10))
    assert table["gamma"] == approx([((Z[:, None] - Z) ** 2)[lags == k].mean() / 2 for k in (1, 2, 3, 4)])


def test_kriging_along_arcs_is_kriging_in_polar_coordinates():
    def unrolled(places):
        x, y = (places - (50, -150)).T
        return np.c_[np.hypot(x, y) * np.arctan2(x, y), np.hypot(x, y)]

    turns = np.linspace(-.6, .6, 25)
    arcs = lines([(50, -150) + radius * np.c_[np.sin(turns), np.cos(turns)]
                  for radius in (150, 180, 210, 240)])
    expected = estimate_at("ordinarykriging", layers.points(unrolled(XY), z=Z), unrolled(TARGETS),
                           MODEL=ALONG)
    bent, plain = (estimate_at("ordinarykriging", layers.points(XY, z=Z), TARGETS, MODEL=ALONG, **drawn)
                   for drawn in ({"TREND_LINES": arcs}, {}))
    assert (data.rmse(bent["estimate"], expected["estimate"])
            < .15 * data.rmse(plain["estimate"], expected["estimate"]))


def test_straight_lines_and_the_way_lines_are_drawn_change_nothing():
    def kriged(**drawn):
        return estimate_at("ordinarykriging", layers.points(XY, z=Z), TARGETS, MODEL=ALONG,
                           **{name: lines(one) for name, one in drawn.items()})["estimate"]

    assert kriged(TREND_LINES=[[(0, 20), (100, 20)], [(90, 70), (5, 70)]]) == approx(kriged(), abs=1e-6)
    assert (kriged(TREND_LINES=BENDS, FAULTS=[THROUGH, DYING])
            == kriged(TREND_LINES=[BENDS[1][::-1], BENDS[0]], FAULTS=[DYING[::-1], THROUGH])).all()


def takers():
    return sorted(one.name() for one in session.algorithms() if one.parameterDefinition("TREND_LINES"))


def test_every_algorithm_that_takes_lines_follows_them():
    def numbers(name, **drawn):
        has = session.algorithm(name).parameterDefinition
        own = {"cokriging": {"SECONDARY_FIELDS": "s"}, "rockmap": {"ROCK_FIELD": "rock"}}.get(name, {})
        usual = {"FIELD": "z", "CELL_SIZE": 10, "REALISATIONS": 8, "BLOCK_SIZES": "10", "SAMPLE_COUNTS": "8"}
        outcome = run(name, INPUT=layers.points(XY, **SAMPLES), OUTPUT=TEMPORARY, **own, **drawn,
                      **{key: value for key, value in usual.items() if has(key)})
        if name == "fitvariogram":
            return outcome["MODEL"]
        columns = outcome.raster() if has("CELL_SIZE") else outcome.table()
        return str([np.round(one, 4).tolist() for one in columns.values() if isinstance(one, np.ndarray)])

    assert {"estimateresource", "idw", "simulate", "variogram", "compareestimators"} < set(takers())
    for name in takers():
        plain = numbers(name)
        assert numbers(name, TREND_LINES=lines(BENDS)) != plain, name
        assert numbers(name, FAULTS=lines([THROUGH])) != plain, name


def test_a_simulation_has_the_covariance_that_kriging_has():
    """With no sample near, two places vary together only if no fault lies between them."""
    xy = np.array([(x, y) for x in (0, 300) for y in range(0, 301, 10)])
    z = np.random.default_rng(1).normal(10, 1, len(xy))
    bands = run("simulate", INPUT=layers.points(xy, z=z), FIELD="z", MODEL="spherical(1, 100)",
                REALISATIONS=800, EXTENT="130,170,140,150", CELL_SIZE=10, DISCRETISATION=1, OUTPUT=TEMPORARY,
                FAULTS=lines([[(150, -10), (150, 310)]]),
                OUTPUT_REALISATIONS=TEMPORARY).raster("OUTPUT_REALISATIONS")
    together = np.corrcoef(np.array(list(bands.values()))[:, 0].T)
    assert [together[0, 1], together[1, 2], together[2, 3]] == approx([.85, .04, .85], abs=.08)


@pytest.mark.parametrize("kind, name", [(structures.waves, "TREND_LINES"), (structures.faulted, "FAULTS")])
def test_right_lines_cut_the_error_and_the_log_tells_them_from_wrong_ones(kind, name, tmp_path):
    deposit, drawn = structures.drilled(5, kind, "square", 240)
    plain, right, wrong = (reconciling.estimate(deposit, [-1], REALISATIONS=24, **more) for more in (
        {}, {**drawn, "OUTPUT_DEPOSIT": tmp_path / "deposit.gpkg"}, structures.wrong_lines(2, kind)))
    errors = [reconciling.block_error(one.raster()["estimate"], deposit) for one in (plain, right)]
    assert errors[1] < .95 * errors[0]
    assert "samples bear them out" in right.log and name not in right.warnings
    assert f"{name} raise the cross-validation error" in wrong.warnings
    assert right.table("OUTPUT_TABLE")["tonnes"] == approx([300 * 300], rel=1e-12)
    with sqlite3.connect(tmp_path / "deposit.gpkg") as file:
        header, = file.execute("SELECT data FROM gpkgext_orestat_deposit WHERE id = 2").fetchone()
    assert len(json.loads(header)["lines"][0][name.lower()]) == drawn[name].featureCount()
    assert run("statement", DEPOSIT=tmp_path / "deposit.gpkg", OUTPUT_TABLE=TEMPORARY).table("OUTPUT_TABLE")[
        "metal"] == approx(right.table("OUTPUT_TABLE")["metal"])


def test_the_log_judges_the_thickness_too_and_sees_lines_drawn_across_the_bands():
    random = np.random.default_rng(1)
    xy = random.uniform(0, 100, (150, 2))
    samples = layers.points(xy, z=3 + np.sin(xy[:, 1] / 8) + random.normal(0, .2, 150),
                            t=3 + 4 * (xy[:, 0] > 50) + np.sin(xy[:, 1] / 30) + random.normal(0, .2, 150))
    outcome = run("idw", INPUT=samples, FIELD="z", THICKNESS_FIELD="t", CELL_SIZE=25, OUTPUT=TEMPORARY,
                  FAULTS=lines([[(50, 0), (50, 100)]]), TREND_LINES=lines([[(20, 0), (25, 100)]]))
    assert "t: FAULTS cut" in outcome.log and "FAULTS" not in outcome.warnings
    assert "z: Values continue farther across TREND_LINES" in outcome.warnings


@pytest.mark.parametrize("dip", [20, 60, 90])
def test_lines_on_the_map_reach_a_section(dip):
    axes = bodies.axes_of(dip, 130)
    world = bodies.ORIGIN + XY @ axes[:2]
    section = run("projecttosection", INPUT=layers.points(world, "EPSG:32633", z=Z), OUTPUT=TEMPORARY,
                  PLANE=",".join(map(str, [*bodies.ORIGIN, dip, 130]))).layer()

    def kriged(**drawn):
        return run("ordinarykriging", INPUT=section, FIELD="z", MODEL=ALONG, CELL_SIZE=10, OUTPUT=TEMPORARY,
                   **{name: lines(one, "EPSG:32633") for name, one in drawn.items()})

    def on_map(drawn):
        return [(bodies.ORIGIN + np.array(line) @ axes[:2])[:, :2] for line in drawn]

    # A vertical fault that is square to the strike runs straight down the dip.
    fault = bodies.ORIGIN[:2] + 43 * axes[0, :2] + np.outer([-200, 200], [np.sin(np.radians(130)),
                                                                          np.cos(np.radians(130))])
    mapped, drawn = kriged(FAULTS=[fault]), kriged(FAULTS=[[(43, -10), (43, 110)]])
    assert "from the map" in mapped.log and "drawn on the section" in drawn.log
    assert mapped.raster()["estimate"] == approx(drawn.raster()["estimate"], abs=1e-6)
    if dip == 90:
        with pytest.raises(Refusal, match="Draw TREND_LINES on the section"):
            kriged(TREND_LINES=on_map(BENDS))
    else:
        assert kriged(TREND_LINES=on_map(BENDS)).raster()["estimate"] == approx(
            kriged(TREND_LINES=BENDS).raster()["estimate"], abs=.02)


def test_a_sample_on_a_fault_counts_for_both_sides():
    xy = [(x, y) for x in (0, 50, 100) for y in (0, 50, 100)]
    outcome = run("ordinarykriging", INPUT=layers.points(xy, z=[1, 1, 1, 1, 9, 1, 1, 1, 1]), FIELD="z",
                  MODEL=MODEL, FAULTS=lines([[(50, -10), (50, 110)]]), EXTENT="0,100,0,100", CELL_SIZE=20,
                  OUTPUT=TEMPORARY)
    blocks = outcome.raster()["estimate"]
    assert "Samples on a fault: 3, the first at (50, 0)" in outcome.log
    assert blocks == approx(blocks[:, ::-1]) and blocks[2, 1] > blocks[0, 0] + 1


def test_lines_that_are_drawn_badly():
    def kriged(model=ALONG, **drawn):
        return run("ordinarykriging", INPUT=layers.points(XY, z=Z), FIELD="z", MODEL=model, CELL_SIZE=10,
                   OUTPUT=TEMPORARY, **{name: lines(one) for name, one in drawn.items()})

    crossed = [[(0, 0), (100, 100)], [(0, 100), (100, 0)]]
    for drawn, cure in [({"TREND_LINES": crossed}, r"cross near \(50, 50\)"),
                        ({"TREND_LINES": [[(900, 0), (990, 10)]]}, "TREND_LINES lie away"),
                        ({"FAULTS": [[(900, 0), (990, 10)]]}, "FAULTS lie away"),
                        ({"FAULTS": [[(5, 5), (5, 5)]]}, "holds no line"),
                        ({"FAULTS": [THROUGH], "model": "linear(1, 50)"}, "a model with a sill")]:
        with pytest.raises(Refusal, match=cure):
            kriged(**drawn)
    turns = np.linspace(0, 2 * np.pi, 25)
    ring = kriged(TREND_LINES=[50 + 30 * np.c_[np.sin(turns), np.cos(turns)].round(9)])
    assert "cut open near" in ring.log and np.isfinite(ring.raster()["estimate"]).all()
    assert "cut open" not in kriged(TREND_LINES=[[(0, 40), (100, 60)], [(0, 55), (100, 45)]]).log
    assert "MODEL has no longer range along the azimuth 90" in kriged(MODEL, TREND_LINES=BENDS).warnings
