"""A resource estimate, held against the true blocks of its deposit."""

from dataclasses import dataclass

import numpy as np

from support import data, layers
from support.session import TEMPORARY, run

GRAMS_PER_TONNE, KILOGRAMS = 1, 1
BELOW_EVERY_GRADE = -1


def job(deposit):
    rows, columns = deposit.tonnes.shape
    fields = {name: [None if np.isnan(one) else one for one in values]
              for name, values in deposit.assays.items()}
    return {"INPUT": layers.points(deposit.xy, **fields), "FIELD": "z", "CELL_SIZE": deposit.block,
            "EXTENT": f"0,{columns * deposit.block},0,{rows * deposit.block}", "OUTPUT": TEMPORARY,
            "THICKNESS_FIELD": "t" if "t" in fields else None, **deposit.parameters}


def estimate(deposit, cutoffs, **more):
    """Metal comes in kilograms from grams a tonne, so it is a thousandth of tonnes x grade."""
    return run("estimateresource", **job(deposit), CUTOFFS=",".join(map(str, cutoffs)),
               GRADE_UNIT=GRAMS_PER_TONNE, METAL_UNIT=KILOGRAMS, OUTPUT_TABLE=TEMPORARY, **more)


def cutoffs_from(grades):
    """One below every grade, then the quartiles of the samples that hold any metal."""
    return np.r_[BELOW_EVERY_GRADE, np.unique(np.quantile(grades[grades > 0], [.25, .5, .75]).round(4))]


@dataclass
class Intervals:
    """P10, P90 and the truth at each cutoff, as shares of the deposit's true total."""
    low: np.ndarray
    high: np.ndarray
    truth: np.ndarray

    @staticmethod
    def of(table, figure, truth):
        low, high = (table[f"{figure}_p{level}"] / truth[0] for level in (10, 90))
        truth = np.array(truth) / truth[0]
        # A figure that is certain and right, such as all the tonnes of an even slab, tests nothing.
        tested = ~(np.isclose(low, truth) & np.isclose(high, truth))
        return Intervals(low[tested], high[tested], truth[tested])

    def held(self):
        return (self.low - 1e-9 <= self.truth) & (self.truth <= self.high + 1e-9)

    def scores(self):
        """The width, plus ten times any miss."""
        return self.high - self.low + 10 * np.maximum(self.low - self.truth, self.truth - self.high).clip(0)


def block_error(estimates, deposit):
    """The RMSE of the blocks that hold ore, over their standard deviation."""
    known = np.isfinite(deposit.grades["z"] + estimates)
    return data.rmse(estimates[known], deposit.grades["z"][known]) / deposit.grades["z"][known].std()


def reconcile(deposit, outcome=None):
    cutoffs, truth = cutoffs_from(deposit.assays["z"]), deposit.grades["z"]
    outcome = outcome or estimate(deposit, cutoffs)
    table, bands = outcome.table("OUTPUT_TABLE"), outcome.raster()
    if "rock" in table:
        table = {name: np.array(column)[np.array(table["rock"]) == "total"] for name, column in table.items()}
    tonnes = Intervals.of(table, "tonnes", [deposit.tonnes[truth > cutoff].sum() for cutoff in cutoffs])
    true_metal = [(deposit.tonnes * truth)[truth > cutoff].sum() / 1000 for cutoff in cutoffs]
    metal = Intervals.of(table, "metal", true_metal)
    inside = (bands["q5"] - 1e-6 <= truth) & (truth <= bands["q95"] + 1e-6)
    # Where the interval is a single grade that is right, as in barren ground, nothing is tested.
    tested = np.isfinite(truth + bands["q5"]) & ~(inside & (bands["q5"] == bands["q95"]))
    return {"tonnes": tonnes.held().tolist(), "metal": metal.held().tolist(),
            "score": float(np.r_[tonnes.scores(), metal.scores()].mean()),
            "blocks": float(inside[tested].mean()), "bias": float(table["metal"][0] / true_metal[0] - 1),
            "rmse": float(block_error(bands["estimate"], deposit))}
