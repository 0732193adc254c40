"""estimateresource with its defaults, on deposits whose truth is known. scripts/benchmark runs it.

The model was designed on the seeds from DESIGN, and the manual gives the figures from PUBLISHED.
"""

import itertools
import json
import os
import sys

import numpy as np

from support import data, layers, reconciling, session
from support.deposits import GROUNDS, PATTERNS, Deposit

DESIGN, PUBLISHED = 100000, 900000
HOLES = [50, 110, 240, 500]
PUBLIC = session.ROOT.parent / "shared" / "data"


def thinned(random, xy, grades, holes, block):
    """A few of many blast holes, spread evenly. The truth is the mean of all those in each block."""
    xy = xy - xy.min(axis=0)
    cells = (xy // block).astype(int)
    shape, place = tuple(cells.max(axis=0)[::-1] + 1), (cells[:, 1], cells[:, 0])
    counts, sums = np.zeros(shape), np.zeros(shape)
    np.add.at(counts, place, 1)
    np.add.at(sums, place, grades)
    known = counts >= .7 * np.quantile(counts[counts > 0], .75)
    inside = random.permutation(np.flatnonzero(known[place]))
    spacing = block * np.sqrt(known.sum() / holes)
    chosen = inside[np.unique((xy[inside] + random.uniform(0, spacing, 2)) // spacing, axis=0,
                              return_index=True)[1]]
    boundary = layers.squares((np.argwhere(known)[:, ::-1] + .5) * block, block)
    return Deposit(xy[chosen], {"z": grades[chosen]}, np.where(known, block ** 2, np.nan)[::-1],
                   {"z": np.where(known, sums / counts.clip(1), np.nan)[::-1]}, block,
                   {"BOUNDARY": boundary})


def deposits(first_seed):
    """Each kind of ground, and a function that makes one deposit of it."""
    seeds = map(np.random.default_rng, itertools.count(first_seed))
    for ground, pattern, holes in itertools.product(GROUNDS, PATTERNS, HOLES * 2):
        random = next(seeds)
        yield ground.__name__, lambda: Deposit.drilled(random, ground(random), pattern, holes)
    for name, pattern, holes in itertools.product("VU", PATTERNS, HOLES):
        random = next(seeds)
        yield f"walker_{name}", lambda: Deposit.drilled(
            random, {"z": data.walker_truth(name=name)[::-1]}, pattern, holes)
    if not PUBLIC.exists():
        return
    pit = data.numbers(data.rows(PUBLIC / "bingham" / "blastholes_tagged.csv"),
                       "EAST", "NORTH", "RL", "PL_CU")
    for level, holes in itertools.product((315, 365, 415, 465), (80, 130, 200, 300)):
        bench, random = pit[(np.abs(pit[:, 2] - level) < 25) & (pit[:, 3] >= 0)], next(seeds)
        yield "bingham", lambda: thinned(random, bench[:, :2], bench[:, 3], holes, 100)
    band = data.rows(PUBLIC / "windarling" / "windarling.csv")
    for element, holes in itertools.product(("Fe", "SiO2", "Al2O3", "P"), (60, 100, 160, 250)):
        random = next(seeds)
        yield "windarling", lambda: thinned(random, data.numbers(band, "Easting", "Northing"),
                                            100 * data.numbers(band, element), holes, 14)


def measure(first_seed, kinds=()):
    for kind, make in deposits(first_seed):
        if kinds and kind not in kinds:
            continue
        deposit = make()
        kriged = session.run("ordinarykriging", **reconciling.job(deposit)).raster()["estimate"]
        yield {"kind": kind, "holes": len(deposit.xy), **reconciling.reconcile(deposit),
               "kriging": reconciling.block_error(kriged, deposit)}


def figures(rows):
    def mean(key):
        return np.mean(np.hstack([row[key] for row in rows]))

    return [f"{mean('tonnes'):.0%}", f"{mean('metal'):.0%}", f"{mean('blocks'):.0%}",
            f"{min(row['blocks'] for row in rows):.0%}", f"{mean('bias'):+.1%}", f"{mean('rmse'):.3f}",
            f"{mean('score'):.3f}", f"{mean('kriging'):.3f}"]


def show(rows):
    synthetic = [ground.__name__ for ground in GROUNDS]
    real = [kind for kind in dict.fromkeys(row["kind"] for row in rows) if kind not in synthetic]
    print("\n| Ground | Deposits | Tonnes | Metal | Blocks | Worst | Bias | Error | Score | Kriging |\n"
          + "|---" * 10 + "|")
    for title, kinds in [*((kind, [kind]) for kind in synthetic), ("all synthetic", synthetic),
                         *((kind, [kind]) for kind in real), ("all real", real)]:
        own = [row for row in rows if row["kind"] in kinds]
        print(f"| {title.replace('_', ' ')} | {len(own)} | {' | '.join(figures(own))} |")


def run():
    show(list(measure(PUBLISHED)))


if __name__ == "__main__":
    # A line of JSON for each deposit, from a first seed and for some kinds of ground.
    session.start()
    for measured in measure(int(sys.argv[1]), sys.argv[2:]):
        print(json.dumps(measured), flush=True)
    session.stop()
    os._exit(0)
