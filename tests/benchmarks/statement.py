"""Several elements, classes by error and the automatic variogram, against known truths."""

import itertools

import numpy as np

from support import reconciling
from support.deposits import PATTERNS, Deposit, fitted_anisotropy, skewed_samples, three_elements

FACTORS = {"z": 1, "Pb": .8, "Ag": .02}
MEASURED = 1


def equivalent_of(grades):
    return sum(factor * grades[name] for name, factor in FACTORS.items())


def quarters_within(deposit, bands, production):
    """For each measured block, whether the square of a quarter's tonnes has its metal within 15%."""
    tonnes, true_metal = deposit.block ** 2 * bands["density"], deposit.tonnes * equivalent_of(deposit.grades)
    rows, columns = np.indices(tonnes.shape)
    for row, column in np.argwhere(bands["class"] == MEASURED)[::5]:
        away = np.maximum(abs(rows - row), abs(columns - column))
        rings = np.bincount(away.ravel(), tonnes.ravel())
        share = ((production / 4 - (rings.cumsum() - rings)) / rings).clip(0, 1)[away]
        yield abs((share * true_metal).sum() / (share * tonnes * bands["equivalent"]).sum() - 1) <= .15


def several_elements(first_seed):
    held, biases, quarters = {name: [] for name in FACTORS}, {name: [] for name in FACTORS}, []
    for seed, (pattern, holes) in enumerate(itertools.product(PATTERNS, [80, 160, 320] * 4), first_seed):
        deposit = Deposit.synthetic(seed, three_elements, pattern, holes)
        cutoffs = reconciling.cutoffs_from(equivalent_of(deposit.assays))[:3]
        production = float(deposit.tonnes.sum() / 2)
        outcome = reconciling.estimate(
            deposit, cutoffs, OTHER_FIELDS=["Pb", "Ag"], DENSITY_FIELD="d", PRODUCTION=production,
            EQUIVALENT=";".join(f"{name}={factor}" for name, factor in FACTORS.items()))
        table = outcome.table("OUTPUT_TABLE")
        table = {name: np.array(values)[np.equal(table["class"], "total")] for name, values in table.items()}
        for name in FACTORS:
            figure = "metal" if name == "z" else f"{name}_metal"
            truth = [(deposit.tonnes * deposit.grades[name])[equivalent_of(deposit.grades) > cutoff].sum()
                     / 1000 for cutoff in cutoffs]
            held[name].extend(reconciling.Intervals.of(table, figure, truth).held()[1:])
            biases[name].extend(table[figure][1:] / truth[1:] - 1)
        quarters.extend(quarters_within(deposit, outcome.raster(), production))
    print("\n| Element | Bias above the equivalent cutoffs | Metal held |\n|---|---|---|")
    for name in FACTORS:
        print(f"| {name} | {np.mean(biases[name]):+.1%} | {np.mean(held[name]):.0%} |")
    print(f"\nAround measured blocks, {np.mean(quarters):.0%} of {len(quarters)} quarters are within 15%.",
          flush=True)


def variograms(first_seed):
    seeds = range(first_seed, first_seed + 100)
    streaked = sum(fitted_anisotropy(skewed_samples(seed, 150, 1))[0] > 2.5 for seed in seeds)
    fits = [(seed * 37 % 180, fitted_anisotropy(skewed_samples(seed, 300, 1 / 3, seed * 37 % 180)))
            for seed in seeds]
    found = sum(ratio > 1 and abs((azimuth - true + 90) % 180 - 90) <= 20 for true, (ratio, azimuth) in fits)
    print(f"\nOf 100 isotropic fields, {streaked} are fitted with a ratio above 2.5. Of 100 with a ratio "
          f"of 3, {found} are fitted as anisotropic within 20 degrees.", flush=True)
