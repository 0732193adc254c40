"""Seeded synthetic ground that is folded or faulted, with the lines that a geologist might sketch on it."""

import numpy as np

from support import layers
from support.deposits import SIDE, Deposit, gaussian_field

WIDE = 2 * SIDE
CELLS = np.dstack(np.meshgrid(np.arange(SIDE), np.arange(SIDE))) + .5


def lines(vertices, crs=""):
    return layers.from_wkt("LineString", [
        f"LINESTRING({','.join(f'{float(x)!r} {float(y)!r}' for x, y in line)})" for line in vertices], crs)


def sketched(random, traces, slip):
    """Each click is out by about `slip`, and each line is drawn in either sense."""
    return [(trace + random.normal(0, slip, trace.shape))[::random.choice([1, -1])] for trace in traces]


def lognormal(random, scores):
    """With a nugget of 17%."""
    return {"z": np.exp(random.uniform(.5, .9) * (scores + .45 * random.normal(size=scores.shape)))}


def grades_at(random, places, reach, ratio, azimuth):
    """Those of the ground that lay at these places before it was moved."""
    field = gaussian_field(random, reach, ratio, azimuth, side=WIDE)
    x, y = np.moveaxis(np.round(places + SIDE / 2).astype(int).clip(0, WIDE - 1), 2, 0)
    return lognormal(random, field[y, x])


def banded(random, places):
    return grades_at(random, places, 200, random.uniform(.12, .25), 90)


def levels(random):
    return (np.arange(4) + .5 + random.uniform(-.2, .2, 4)) * SIDE / 4


def waves(random, places=CELLS):
    """Bands in similar folds, as the reconciliation's folded ground has them."""
    height, wavelength, phase = random.uniform(15, 45), random.uniform(150, 350), random.uniform(0, 6)

    def fold(x):
        return height * np.sin(2 * np.pi * x / wavelength + phase)

    x = np.linspace(0, SIDE, 13)
    traces = [np.c_[x, level + fold(x)] for level in levels(random)]
    return (banded(random, np.dstack([places[..., 0], places[..., 1] - fold(places[..., 0])])),
            {"TREND_LINES": sketched(random, traces, 3)})


def arc(random):
    """Bands that bend around a point just outside the deposit, as about an intrusion."""
    centre = np.array([random.uniform(.3, .7) * SIDE, -random.uniform(10, 60)])
    x, y = np.moveaxis(CELLS - centre, 2, 0)
    places = np.dstack([SIDE / 2 * (1 + np.arctan2(x, y) * 1.2), np.hypot(x, y) - 50])
    turns = np.linspace(-1.4, 1.4, 11)
    traces = [centre + (level - centre[1]) * np.c_[np.sin(turns), np.cos(turns)] for level in levels(random)]
    return banded(random, places), {"TREND_LINES": sketched(random, traces, 3)}


def displaced(random, dying):
    """Where each cell lay before three faults slipped by 60 to 140 m, and their traces.

    So many of them end inside the deposit, and their slip dies away over their last 100 m.
    """
    places, traces = CELLS.copy(), []
    for fault in range(3):
        turn = random.uniform(0, 2 * np.pi)
        along, across = np.array([np.cos(turn), np.sin(turn)]), np.array([-np.sin(turn), np.cos(turn)])
        middle, tip = random.uniform(.25, .75, 2) * SIDE, 60 if fault < dying else 2 * SIDE
        slip = random.uniform(60, 140) * ((tip - (CELLS - middle) @ along) / 100).clip(0, 1)
        places += (slip * np.sign((CELLS - middle) @ across) / 2)[..., None] * along
        traces.append(middle + np.outer(np.linspace(-SIDE, min(tip, SIDE), 5), along))
    return places, traces


def faulted(random, dying=0):
    places, traces = displaced(random, dying)
    traces = sketched(random, traces, 1.5)
    ground = grades_at(random, places, random.uniform(80, 200), random.choice([1, .6]),
                       random.uniform(0, 180))
    return ground, {"FAULTS": traces}


def thrown(random):
    """Three faults whose throws are so large that each fault block shows unrelated ground."""
    traces = displaced(random, 0)[1]
    blocks = sum(2 ** k * (np.cross(CELLS - one[0], one[-1] - one[0]) > 0) for k, one in enumerate(traces))
    variogram = random.uniform(80, 200), random.choice([1, .6]), random.uniform(0, 180)
    scores = np.zeros((SIDE, SIDE))
    for block in np.unique(blocks):
        scores[blocks == block] = gaussian_field(random, *variogram, side=SIDE)[blocks == block]
    return lognormal(random, scores), {"FAULTS": sketched(random, traces, 1.5)}


def dying_faults(random):
    return faulted(random, dying=2)


def waves_and_faults(random):
    """Folds that two faults then cut and moved along their axes, so that the lines still hold."""
    places, traces = CELLS.copy(), []
    for x in (np.array([1, 2]) + random.uniform(-.3, .3, 2)) * SIDE / 3:
        places[..., 1] += random.choice([1, -1]) * random.uniform(30, 70) * (CELLS[..., 0] > x)
        traces.append(np.array([(x, -10), (x, SIDE / 2), (x, SIDE + 10)]))
    ground, drawn = waves(random, places)
    return ground, {**drawn, "FAULTS": sketched(random, traces, 1.5)}


KINDS = [waves, arc, thrown, faulted, dying_faults, waves_and_faults]


def drilled(seed, kind, pattern, holes):
    """A deposit, and its lines as parameters."""
    random = np.random.default_rng(seed)
    ground, drawn = kind(random)
    return Deposit.drilled(random, ground, pattern, holes), {name: lines(one) for name, one in drawn.items()}


def wrong_lines(seed, kind):
    """Those of another deposit of this kind, mirrored across the diagonal half of the time."""
    random = np.random.default_rng(seed)
    order = random.choice([1, -1])
    return {name: lines([line[:, ::order] for line in one]) for name, one in kind(random)[1].items()}
