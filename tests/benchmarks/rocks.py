"""Simulated rocks and the rock map, against a known truth. scripts/benchmark runs it."""

import dataclasses
import itertools
import os
import sys
import time

import numpy as np

from reconciliation import DESIGN, HOLES, PUBLIC, PUBLISHED, figures, thinned
from support import data, layers, reconciling, rocks, session
from support.deposits import PATTERNS
from support.session import TEMPORARY, run

ONE_POPULATION = 1


def with_codes(deposit, codes):
    return dataclasses.replace(deposit, parameters={
        **deposit.parameters, "ROCK_FIELD": "rock", "INPUT": layers.points(
            deposit.xy, **deposit.assays, rock=[str(code) for code in codes])})


def as_one(deposit):
    return dataclasses.replace(deposit, parameters={**deposit.parameters, "POPULATIONS": ONE_POPULATION})


def rocks_held(table, tonnes):
    """Whether P10 to P90 held each rock's true tonnes, with no cutoff."""
    return [bool(table["tonnes_p10"][row] <= tonnes[name].sum() <= table["tonnes_p90"][row])
            for row, name in enumerate(table["rock"])
            if name != "total" and table["cutoff"][row] == reconciling.BELOW_EVERY_GRADE]


def bingham():
    """Each bench's blast holes: their places, grades and codes."""
    pit = data.numbers(data.rows(PUBLIC / "bingham" / "blastholes_tagged.csv"),
                       "EAST", "NORTH", "RL", "PL_CU", "lookup_domain")
    for level in (315, 365, 415, 465):
        bench = pit[(np.abs(pit[:, 2] - level) < 25) & (pit[:, 3] >= 0)]
        yield bench[:, :2] - bench[:, :2].min(axis=0), bench[:, 3], bench[:, 4].astype(int)


def codes_at(deposit, xy, codes):
    places = dict(zip(map(tuple, xy - xy.min(axis=0)), codes))
    return [places[tuple(at)] for at in deposit.xy]


def deposits(first_seed):
    """The kind of ground, the deposit, its holes' rocks, and each rock's true tonnes if they are known."""
    seeds = map(np.random.default_rng, itertools.count(first_seed + 5000))
    for ground, pattern, count in itertools.product(rocks.ROCKY_GROUNDS, PATTERNS, HOLES):
        yield ground.__name__.replace("_", " "), *rocks.drilled(next(seeds), ground, pattern, count)
    if not PUBLIC.exists():
        return
    for (xy, grades, codes), count in itertools.product(bingham(), (130, 300)):
        deposit = thinned(next(seeds), xy, grades, count, 100)
        yield "Bingham", deposit, codes_at(deposit, xy, codes), None
    band = data.rows(PUBLIC / "windarling" / "windarling.csv")
    xy = data.numbers(band, "Easting", "Northing")
    for element, count in itertools.product(("Fe", "SiO2", "Al2O3", "P"), (100, 250)):
        deposit = thinned(next(seeds), xy, 100 * data.numbers(band, element), count, 14)
        yield "Windarling", deposit, codes_at(deposit, xy, [row["Lithotype"] for row in band]), None


def measure(kind, deposit, codes, tonnes):
    coded = with_codes(deposit, codes)
    outcome = reconciling.estimate(coded, reconciling.cutoffs_from(deposit.assays["z"]))
    return {"kind": kind, "is real": tonnes is None, "coded": reconciling.reconcile(coded, outcome),
            "one": reconciling.reconcile(as_one(deposit)),
            "rocks": rocks_held(outcome.table("OUTPUT_TABLE"), tonnes) if tonnes else []}


def reconcile_rocks(first_seed):
    tabulate([measure(*one) for one in deposits(first_seed)])


def tabulate(rows):
    print("\n| Ground | Deposits | Tonnes | Metal | Blocks | Worst | Bias | Error | Score | Each rock |\n"
          + "|---" * 10 + "|")
    sets = {kind: [row for row in rows if row["kind"] == kind]
            for kind in dict.fromkeys(r["kind"] for r in rows)}
    sets["All with steps"] = [row for row in rows if not row["is real"] and row["kind"] != "idle rocks"]
    for kind, own in sets.items():
        coded, one = (figures([{**row[way], "kriging": 0} for row in own])[:-1] for way in ("coded", "one"))
        held = sum((row["rocks"] for row in own), [])
        print(f"| {kind} | {len(own)} | {' | '.join(f'{a} ({b})' for a, b in zip(coded, one))} | "
              f"{f'{np.mean(held):.0%}' if held else ''} |", flush=True)


def score_maps(xy, codes, chosen):
    """For the rock map, the nearest hole and inverse distance: how often right, and the Brier score."""
    rest = np.setdiff1d(np.arange(len(xy)), chosen)
    (left, bottom), (right, top) = xy.min(axis=0) - 1, xy.max(axis=0) + 1
    cell = float(max(right - left, top - bottom)) / 500
    bands = run("rockmap", INPUT=layers.points(xy[chosen], rock=[str(one) for one in codes[chosen]]),
                ROCK_FIELD="rock", CELL_SIZE=cell, EXTENT=f"{left},{right},{bottom},{top}",
                OUTPUT=TEMPORARY).raster()
    names = np.unique(codes)
    column, row = (np.abs(xy[rest] - (left, bands.transform[3])) // cell).astype(int).T
    chances = [np.nan_to_num(np.transpose([bands.get(f"prob_{name}", 0 * bands["rock"])[row, column]
                                           for name in names]))]
    distances = np.linalg.norm(xy[rest, None] - xy[chosen], axis=2).clip(1e-9)
    nearest = np.argsort(distances, axis=1)[:, :12]
    for power in (100, 2, 4):
        near = np.take_along_axis(distances, nearest, axis=1)
        weights = (near[:, :1] / near) ** power if power < 100 else near == near[:, :1]
        votes = (weights[..., None] * (codes[chosen][nearest, None] == names)).sum(axis=1)
        chances.append(votes / votes.sum(axis=1, keepdims=True))
    truth = codes[rest, None] == names
    return [[np.mean(names[one.argmax(axis=1)] == codes[rest]), np.mean(((one - truth) ** 2).sum(axis=1))]
            for one in chances]


def map_rocks(first_seed):
    if not PUBLIC.exists():
        return
    random = np.random.default_rng(first_seed)
    band = data.rows(PUBLIC / "windarling" / "windarling.csv")
    pits = {"Bingham": [(xy, codes) for xy, _, codes in bingham()], "Windarling": [
        (data.numbers(band, "Easting", "Northing"), np.array([row["Lithotype"] for row in band]))] * 2}
    print("\n| Ground | Maps | Right | Nearest hole | Brier score | Inverse distance squared "
          "| To the fourth |\n" + "|---" * 7 + "|")
    for name, benches in pits.items():
        scores = [score_maps(xy, codes, random.choice(len(xy), holes, replace=False))
                  for (xy, codes), holes in zip(benches, itertools.cycle((200, 400)))]
        ours, nearest, squared, fourth = np.mean(scores, axis=0)
        print(f"| {name} | {len(scores)} | {ours[0]:.1%} | {nearest[0]:.1%} | {ours[1]:.3f} | "
              f"{squared[1]:.3f} | {fourth[1]:.3f} |", flush=True)


def time_rocks(first_seed):
    print("\n| Holes | Blocks | CPU time of three rocks over one |\n|---|---|---|")
    for holes, block in ((240, 10), (500, 5), (2000, 2)):
        deposit, codes, _ = rocks.drilled(np.random.default_rng(first_seed), rocks.three_rocks, "square",
                                          holes)
        seconds = []
        for way in (with_codes(deposit, codes), as_one(deposit)):
            job = {**reconciling.job(way), "CELL_SIZE": block}
            start = time.process_time()
            run("estimateresource", **job, OUTPUT_TABLE=TEMPORARY)
            seconds.append(time.process_time() - start)
        print(f"| {holes} | {(300 // block) ** 2:,} | {seconds[0] / seconds[1]:.1f} |", flush=True)


def show(first_seed=PUBLISHED):
    reconcile_rocks(first_seed)
    map_rocks(first_seed)
    time_rocks(DESIGN)


if __name__ == "__main__":
    session.start()
    show(DESIGN if sys.argv[1:] == ["design"] else PUBLISHED)
    os._exit(0)
