"""What TREND_LINES and FAULTS gain on ground whose truth is known, and what they cost.

scripts/benchmark runs it. The method was designed on the seeds from reconciliation.DESIGN.
"""

import dataclasses
import itertools
import os
import sys
import time

import numpy as np

import reconciliation
from support import data, reconciling, session, structures
from support.deposits import PATTERNS

VERDICTS = ["borne out", "unclear", "warned"]
HOLES = [60, 110, 240, 400]
# Along the middle of the band, in metres from the corner of the holes' bounds.
WINDARLING_BEND = [(0, 32), (50, 50), (110, 60), (170, 68), (220, 70), (270, 56), (330, 36), (440, 12)]


def verdict(outcome):
    if "TREND_LINES" in outcome.warnings or "FAULTS" in outcome.warnings:
        return "warned"
    return "borne out" if "samples bear them out" in outcome.log else "unclear"


def kriged(deposit, drawn):
    outcome = session.run("ordinarykriging", **reconciling.job(deposit), **drawn)
    return reconciling.block_error(outcome.raster()["estimate"], deposit), verdict(outcome)


def measure(deposit, drawn, wrong=None):
    with_lines = dataclasses.replace(deposit, parameters={**deposit.parameters, **drawn})
    row = {"without": reconciling.reconcile(deposit), "with": reconciling.reconcile(with_lines)}
    row["without"]["kriging"] = kriged(deposit, {})[0]
    row["with"]["kriging"], row["right"] = kriged(deposit, drawn)
    row["wrong"] = wrong and kriged(deposit, wrong)[1]
    return row


def show(name, rows):
    def mean(way, key):
        return np.mean(np.hstack([row[way][key] for row in rows]))

    def fall(key):
        falls = np.array([row["without"][key] - row["with"][key] for row in rows]) / mean("without", key)
        return f"{falls.mean():.0%} ± {100 * falls.std(ddof=1) / np.sqrt(len(rows)):.0f}"

    held = [f"{mean('with', key):.0%} ({mean('without', key):.0%})" for key in ("tonnes", "metal", "blocks")]
    logs = [" / ".join(str(sum(row[way] == word for row in rows)) for word in VERDICTS)
            for way in ("right", "wrong")]
    print("", name, len(rows), fall("rmse"), fall("kriging"), *held, *logs, "", sep=" | ", flush=True)


def gains(first_seed, kinds=()):
    print("\n| Ground | Deposits | Fall in block RMSE | For ordinary kriging | Tonnes held | Metal held "
          "| Blocks held | Right lines: borne out / unclear / warned | Wrong lines |\n" + "|---" * 9 + "|")
    seeds = itertools.count(first_seed)
    for kind in structures.KINDS:
        jobs = [(next(seeds), *job) for job in itertools.product(PATTERNS, HOLES)]
        if not kinds or kind.__name__ in kinds:
            show(kind.__name__.replace("_", " "), [
                measure(*structures.drilled(seed, kind, pattern, holes),
                        structures.wrong_lines(seed + 500, kind))
                for seed, pattern, holes in jobs])
    if not reconciliation.PUBLIC.exists() or (kinds and "windarling" not in kinds):
        return
    band = data.rows(reconciliation.PUBLIC / "windarling" / "windarling.csv")
    xy = data.numbers(band, "Easting", "Northing")
    show("Windarling", [
        measure(reconciliation.thinned(np.random.default_rng(next(seeds)), xy,
                                       100 * data.numbers(band, element), holes, 14),
                {"TREND_LINES": structures.lines([WINDARLING_BEND])})
        for element, holes in itertools.product(("Fe", "SiO2", "Al2O3", "P"), (60, 100, 160, 250))])


def costs():
    deposit, drawn = structures.drilled(1, structures.waves, "random", 1000)
    drawn.update(structures.drilled(1, structures.dying_faults, "random", 1000)[1])

    def seconds(name, cell, **more):
        start = time.process_time()
        session.run(name, **{**reconciling.job(deposit), "CELL_SIZE": cell}, **more)
        return time.process_time() - start

    print("\n| 1,000 holes | CPU time with four trend lines | With three faults |\n|---|---|---|")
    for name, cell in ("ordinarykriging", 1), ("estimateresource", 3):
        plain = seconds(name, cell)
        ratios = [f"{seconds(name, cell, **{key: one}) / plain:.1f}x" for key, one in drawn.items()]
        print(f"| {name}, {(300 // cell) ** 2:,} blocks | {' | '.join(ratios)} |")


def run():
    gains(reconciliation.PUBLISHED)
    costs()


if __name__ == "__main__":
    session.start()
    gains(int(sys.argv[1]), sys.argv[2:])
    os._exit(0)
