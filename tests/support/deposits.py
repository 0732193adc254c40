"""Seeded synthetic deposits with known block grades."""

from dataclasses import dataclass

import numpy as np

from support import layers
from support.session import TEMPORARY, run

SIDE, BLOCK = 400, 10


def gaussian_field(random, reach, ratio=1., azimuth=0., nugget=0., side=SIDE):
    """A spherical variogram with a sill of 1, by circulant embedding. Rows run from the bottom."""
    steps = np.fft.fftfreq(2 * side, 1 / (2 * side))
    x, y = np.meshgrid(steps, steps)
    sin, cos = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    h = np.minimum(np.hypot(x * sin + y * cos, (x * cos - y * sin) / ratio) / reach, 1)
    spectrum = np.fft.rfft2(1 - 1.5 * h + .5 * h ** 3).real.clip(0)
    smooth = np.fft.irfft2(np.sqrt(spectrum) * np.fft.rfft2(random.normal(size=h.shape)))
    return (np.sqrt(1 - nugget) * smooth[:side, :side]
            + np.sqrt(nugget) * random.normal(size=(side, side)))


@dataclass
class Deposit:
    seed: int
    # The standard deviation of the logarithms.
    skew: float
    reach: float
    ratio: float
    nugget: float
    pattern: str
    infill: bool

    def holes(self, random, grades):
        if self.pattern == "random":
            xy = random.integers(0, SIDE, (400, 2))
        else:
            across, along = (20, 20) if self.pattern == "square" else (40, 10)
            xy = np.mgrid[across // 2:SIDE:across, along // 2:SIDE:along].reshape(2, -1).T
            xy = xy + random.integers(-3, 4, xy.shape)
        if self.infill:
            first = grades[xy[:, 1], xy[:, 0]]
            rich = xy[first > np.quantile(first, .85)]
            xy = np.r_[xy, np.repeat(rich, 3, axis=0) + random.integers(-8, 9, (3 * len(rich), 2))]
        return np.unique(xy.clip(0, SIDE - 1), axis=0)

    def estimate(self):
        """With defaults alone: the tonnage errors at cutoffs that keep 80, 50 and 20% of the true
        blocks, the share of them within q5 to q95, and the number of samples."""
        random = np.random.default_rng(self.seed)
        grades = np.exp(self.skew * gaussian_field(random, self.reach, self.ratio,
                                                   random.uniform(0, 180), self.nugget))
        xy = self.holes(random, grades)
        truth = grades.reshape(SIDE // BLOCK, BLOCK, -1, BLOCK).mean(axis=(1, 3))[::-1]
        cutoffs = np.round(np.quantile(truth, [.2, .5, .8]), 4)
        outcome = run("estimateresource", INPUT=layers.points(xy + .5, z=grades[xy[:, 1], xy[:, 0]]),
                      FIELD="z", EXTENT=f"0,{SIDE},0,{SIDE}", CELL_SIZE=BLOCK, OUTPUT=TEMPORARY,
                      CUTOFFS=",".join(map(str, cutoffs)), OUTPUT_TABLE=TEMPORARY)
        true_tonnes = [(truth > cutoff).sum() * BLOCK ** 2 for cutoff in cutoffs]
        bands = outcome.raster()
        return (outcome.table("OUTPUT_TABLE")["tonnes"] / true_tonnes - 1,
                np.mean((bands["q5"] <= truth) & (truth <= bands["q95"])), len(xy))


DEPOSITS = [
    Deposit(1, .3, 80, 1, .05, "square", False),
    Deposit(2, .6, 60, 1, .2, "square", True),
    Deposit(3, 1., 90, .4, .1, "square", False),
    Deposit(4, 1.3, 70, 1, .3, "square", True),
    Deposit(5, .5, 120, .3, .1, "fences", False),
    Deposit(6, .9, 100, .5, .25, "fences", True),
    Deposit(7, .4, 50, 1, .1, "random", False),
    Deposit(8, .8, 110, .35, .15, "random", True),
    Deposit(9, 1.2, 80, .6, .05, "random", False),
    Deposit(10, .7, 70, 1, .5, "square", False),
    Deposit(11, 1.5, 130, .5, .2, "fences", True),
    Deposit(12, .2, 150, .7, .4, "random", True),
]
