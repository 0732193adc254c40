"""Seeded synthetic deposits whose every grade is known, and ways to drill them."""

import re
from dataclasses import dataclass, field

import numpy as np

from support import layers
from support.session import run

SIDE, BLOCK = 300, 10
CORRELOGRAMS = {"spherical": lambda h: 1 - 1.5 * h.clip(0, 1) + .5 * h.clip(0, 1) ** 3,
                "exponential": lambda h: np.exp(-3 * h),
                "gaussian": lambda h: np.exp(-3 * h * h)}


def gaussian_field(random, reach, ratio=1., azimuth=0., nugget=0., side=400, shape="spherical"):
    """A variogram with a sill of 1, by circulant embedding. Rows run from the bottom."""
    steps = np.fft.fftfreq(2 * side, 1 / (2 * side))
    x, y = np.meshgrid(steps, steps)
    sin, cos = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    h = np.hypot(x * sin + y * cos, (x * cos - y * sin) / ratio) / reach
    spectrum = np.fft.rfft2(CORRELOGRAMS[shape](h)).real.clip(0)
    smooth = np.fft.irfft2(np.sqrt(spectrum) * np.fft.rfft2(random.normal(size=h.shape)))
    return (np.sqrt(1 - nugget) * smooth[:side, :side]
            + np.sqrt(nugget) * random.normal(size=(side, side)))


def any_field(random, nuggets=(.03, .35), reaches=(40, 140)):
    return gaussian_field(random, random.uniform(*reaches), random.choice([1, 1, .6, .35]),
                          random.uniform(0, 180), random.uniform(*nuggets), SIDE,
                          random.choice(["spherical", "spherical", "exponential"]))


def lognormal(random):
    return {"z": np.exp(random.uniform(.3, 1.1) * any_field(random))}


def nuggety_gold(random):
    return {"z": np.exp(random.uniform(1.1, 1.6) * any_field(random, (.4, .7)))}


def rich_shoots(random):
    shoots = gaussian_field(random, random.uniform(60, 120), random.uniform(.25, .6),
                            random.uniform(0, 180), side=SIDE, shape="gaussian")
    ore = shoots > np.quantile(shoots, random.uniform(.7, .85))
    return {"z": np.where(ore, random.uniform(4, 10) * np.exp(.5 * any_field(random)),
                          np.exp(.5 * any_field(random))) / 3}


def fading_core(random):
    x, y = np.mgrid[:SIDE, :SIDE] - random.uniform(.35, .65, (2, 1, 1)) * SIDE
    core = np.exp(-(x / random.uniform(50, 110)) ** 2 - (y / random.uniform(50, 110)) ** 2)
    return {"z": (.08 + core) * np.exp(random.uniform(.3, .7) * any_field(random, reaches=(25, 70)))}


def folded_bands(random):
    bands = gaussian_field(random, 200, random.uniform(.12, .25), 90, side=SIDE)
    y, x = np.mgrid[:SIDE, :SIDE]
    fold = random.uniform(15, 45) * np.sin(2 * np.pi * x / random.uniform(150, 350) + random.uniform(0, 6))
    folded = bands[np.abs(SIDE - 1 - np.abs(SIDE - 1 - y - fold.astype(int))), x]
    return {"z": np.exp(random.uniform(.5, .9) * (folded + .45 * random.normal(size=folded.shape)))}


def iron(random):
    return {"z": (68 - random.uniform(4, 9) * np.exp(random.uniform(.4, .8) * any_field(random))).clip(5)}


def mostly_zeros(random):
    scores = any_field(random)
    excess = (scores - np.quantile(scores, random.uniform(.5, .75))).clip(0)
    return {"z": np.expm1(random.uniform(.5, 1.1) * excess)}


def vein(random):
    swell, link = any_field(random, (.02, .25), (60, 160)), random.uniform(-.5, .5)
    pinched = (swell - np.quantile(swell, random.uniform(.05, .35))).clip(0)
    thickness = 2 * pinched if random.random() < .7 else 2 * np.exp(.6 * swell)
    scores = link * swell + np.sqrt(1 - link ** 2) * any_field(random)
    return {"z": 3 * np.exp(random.uniform(.4, 1) * scores), "t": thickness}


def three_elements(random):
    """Zinc, lead and silver that vary together, and a density that follows the first two."""
    common = any_field(random)
    zinc, lead, silver = (link * common + np.sqrt(1 - link ** 2) * any_field(random)
                          for link in random.uniform(.6, .95, 3))
    zn, pb = (4 * np.exp(.6 * zinc)).clip(0, 50), (2 * np.exp(.8 * lead)).clip(0, 45)
    return {"z": zn, "Pb": pb, "Ag": 30 * np.exp(.9 * silver),
            "d": 2.7 + .03 * zn + .05 * pb + .08 * random.normal(size=zn.shape)}


GROUNDS = [lognormal, nuggety_gold, rich_shoots, fading_core, folded_bands, iron, mostly_zeros, vein]
PATTERNS = ["square", "fences", "random", "infill"]


def drill(random, pattern, holes, richness):
    """Whole-number x and y of about that many holes. Infill goes around the richest of a first pass."""
    size = np.array(richness.shape[::-1])
    if pattern == "random":
        return np.unique(random.integers(0, size, (holes, 2)), axis=0)
    spacing = np.sqrt(size.prod() / (holes * (.7 if pattern == "infill" else 1)))
    counts = np.round(size / spacing * ((.5, 2) if pattern == "fences" else 1)).astype(int)
    xy = (np.mgrid[:counts[0], :counts[1]].reshape(2, -1).T + random.uniform(.3, .7, 2)) * size / counts
    xy = (xy + random.normal(0, spacing / 15, xy.shape)).astype(int).clip(0, size - 1)
    if pattern == "infill":
        rich = np.repeat(xy[np.argsort(-richness[xy[:, 1], xy[:, 0]])[:holes // 10]], 3, axis=0)
        xy = np.r_[xy, (rich + random.uniform(-.5, .5, rich.shape) * spacing).astype(int)]
    return np.unique(xy.clip(0, size - 1), axis=0)


@dataclass
class Deposit:
    """Samples, and the true blocks with the top row first. Blocks outside the deposit are NaN."""
    xy: np.ndarray
    assays: dict
    # Tonnes at a density of 1, unless the assays have a density "d".
    tonnes: np.ndarray
    grades: dict
    block: float = BLOCK
    parameters: dict = field(default_factory=dict)

    @staticmethod
    def drilled(random, ground, pattern, holes, block=BLOCK):
        """From maps of unit cells: the grade "z", and perhaps "t", "d" and other grades."""
        def blocks(cells):
            return cells.reshape(-1, block, cells.shape[1] // block, block).sum(axis=(1, 3))[::-1]

        mass = np.ones_like(ground["z"]) * ground.get("t", 1) * ground.get("d", 1)
        xy = drill(random, pattern, holes, ground["z"] * mass)
        assays = {name: cells[xy[:, 1], xy[:, 0]] for name, cells in ground.items()}
        if "t" in assays:
            assays["z"] = np.where(assays["t"] > 0, assays["z"], np.nan)
        with np.errstate(invalid="ignore"):
            grades = {name: blocks(mass * cells) / blocks(mass) for name, cells in ground.items()
                      if name not in ("t", "d")}
        return Deposit(xy + .5, assays, blocks(mass), grades, block)

    @staticmethod
    def synthetic(seed, ground, pattern, holes, block=BLOCK):
        random = np.random.default_rng(seed)
        return Deposit.drilled(random, ground(random), pattern, holes, block)


def skewed_samples(seed, holes, ratio, azimuth=0.):
    """Random holes in lognormal ground with a nugget of 10 to 40%."""
    random = np.random.default_rng(seed)
    scores = gaussian_field(random, random.uniform(50, 90) / ratio ** .5, ratio, azimuth,
                            random.uniform(.1, .4), SIDE)
    xy = drill(random, "random", holes, scores)
    return layers.points(xy, z=np.exp(random.uniform(.8, 1.3) * scores[xy[:, 1], xy[:, 0]]))


def fitted_anisotropy(samples):
    """The largest ratio of ranges in the automatic model, and its azimuth."""
    model = run("fitvariogram", INPUT=samples, FIELD="z")["MODEL"]
    axes = re.findall(r"range=([\d.]+), minor=([\d.]+), azimuth=([\d.]+)", model)
    return max([(float(major) / float(minor), float(azimuth)) for major, minor, azimuth in axes] + [(1, 0)])
