"""The test data sets, and what gstat computes from them."""

import csv
import itertools

import numpy as np
import pytest

from support import layers
from support.session import ROOT

FOLDER = ROOT / "tests" / "data"
BUNDLED = ROOT / "plugin" / "data"
WALKER_EXTENT = "0.5,260.5,0.5,300.5"
WALKER_MODEL = "nugget(22000) + spherical(70000, 35)"


def rows(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def numbers(records, *names):
    table = np.array([[float(record[name] or "nan") for name in names] for record in records])
    return table[:, 0] if len(names) == 1 else table


def expected(name):
    return rows(FOLDER / "expected" / f"{name}.csv")


def cases(name, *keys):
    """gstat's rows, grouped by the settings that made them."""
    return [pytest.param(list(group), id="-".join(key)) for key, group in
            itertools.groupby(expected(name), lambda row: [row[key] for key in keys])]


def records(name):
    return rows(BUNDLED / "walker_lake.csv" if name == "walker" else FOLDER / f"{name}.csv")


def samples(*names, shift=(0, 0), **more):
    table = [record for name in names for record in records(name)]
    fields = {name: numbers(table, name) for name in table[0] if name not in "xy"}
    return layers.points(numbers(table, "x", "y") + shift, **fields, **more)


def walker_truth(side=1, name="V"):
    """The true grades, top row first, averaged over square blocks."""
    values = np.loadtxt(FOLDER / {"V": "walker_truth.txt.gz", "U": "walker_truth_u.txt.gz"}[name])
    return values.reshape(300 // side, side, 260 // side, side).mean(axis=(1, 3))


def rmse(estimates, truth):
    return np.sqrt(np.mean((estimates - truth) ** 2))


def scattered(count=60, seed=1):
    """Synthetic skewed grades with spatial structure, on a square of side 100."""
    random = np.random.default_rng(seed)
    xy = random.integers(0, 102400, (count, 2)) / 1024  # exact wherever the origin is moved
    smooth = np.sin(xy[:, 0] / 15) + np.cos(xy[:, 1] / 20)
    return xy, np.round(np.exp(.5 * smooth + .2 * random.normal(size=count)), 4)


def outside(*parts):
    """A public data file that the project does not carry; the test is skipped without it."""
    path = ROOT.parent.joinpath("shared", "data", *parts)
    if not path.exists():
        pytest.skip(f"{'/'.join(parts)} is not here")
    return path
