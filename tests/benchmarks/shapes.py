"""Bodies of known volume, from drillhole tables to tonnes, and how the time grows with the holes.
scripts/benchmark runs it."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from support import session
from support.bodies import DRILLING, KINDS, from_tables_to_volume, random_body, tables_of
from support.drilling import table_of

# Change the method on the seeds from DESIGN, and run the published ones once it is settled.
DESIGN, PUBLISHED = 5000, 0
EACH = 20


def trial(kind, seed, faults=True):
    """The estimate's error, whether P10 to P90 holds the truth, and whether the shape was doubted."""
    random = np.random.default_rng([KINDS.index(kind), seed])
    body = random_body(kind, random)
    tables = tables_of(body, DRILLING[seed % 4], random, survey_error=[0, 1, 2][seed % 3],
                       stopped=random.choice([0, .2]), unassayed=random.choice([0, .1]))
    truth, mean, low, high, warnings = from_tables_to_volume(body, tables, faults, REALISATIONS=48)
    return mean / truth - 1, low <= truth <= high, "FAULTS" in warnings


def row(label, trials):
    errors, held, doubted = np.array(trials).T
    print(f"| {label} | {len(errors)} | {errors.mean():+.1%} | {(abs(errors) < .06).mean():.0%} | "
          f"{abs(errors).max():.1%} | {held.mean():.0%} | {doubted.mean():.0%} |", flush=True)


def volumes(first=PUBLISHED, each=EACH):
    print("| Bodies | Number | Mean error | Within 6% | Worst | In P10 to P90 | Shape doubted |")
    print("|---" * 7 + "|")
    seeds, trials = range(first, first + each), {}
    for kind in KINDS:
        trials.update({(kind, seed): trial(kind, seed) for seed in seeds})
        row(kind.capitalize(), [trials[kind, seed] for seed in seeds])
    for index, drilling in enumerate(DRILLING):
        row(f"Drilled: {drilling}", [one for (_, seed), one in trials.items() if seed % 4 == index])
    row("All", list(trials.values()))
    row("Faulted, without `FAULTS`", [trial("faulted", seed, False) for seed in seeds])


def write_rolling_bed(folder, holes):
    """Inclined holes 40 apart through a synthetic bed with rolls. One in ten is barren."""
    random, side = np.random.default_rng(1), int(holes ** .5)
    xy = 40 * np.c_[np.arange(holes) % side, np.arange(holes) // side] + random.uniform(-9, 9, (holes, 2))
    tops = (80 + 10 * np.sin(xy[:, 0] / 50) * np.cos(xy[:, 1] / 70) + random.normal(size=holes)).round(2)
    tables = {"COLLARS": table_of("hole,x,y,z,azimuth,dip", [(i, *at, 0, 0, -70) for i, at in enumerate(xy)]),
              "ASSAYS": table_of("hole,from,to,Zn", [
                  (i, *cells) for i, top in enumerate(tops)
                  for cells in ((0, top, .1), (top, top + 4, 5 if i % 10 else .1), (top + 4, 130, .1))])}
    for key, text in tables.items():
        (folder / f"{key}.csv").write_text(text)
    return {key: folder / f"{key}.csv" for key in tables}


def scaling():
    print("\n| Holes | `intercepts` and `projecttosection`, in CPU seconds |\n|---|---|")
    before = None
    for holes in (200, 2000, 20000):
        with tempfile.TemporaryDirectory() as folder:
            tables = write_rolling_bed(Path(folder), holes)
            start = time.process_time()
            hits = session.run("intercepts", **tables, FIELD="Zn", CUTOFF=1, MIN_THICKNESS=2,
                               OUTPUT=session.TEMPORARY)
            assert "is curved" in session.run("projecttosection", INPUT=hits.layer()).log
            seconds = time.process_time() - start
        print(f"| {holes:,} | {seconds:.2f}" + (f" ({seconds / before:.1f}x) |" if before else " |"))
        before = seconds


def run():
    """Prints the tables. QGIS must have been started."""
    volumes()
    scaling()


if __name__ == "__main__":
    session.start()
    volumes(DESIGN, int(sys.argv[1])) if sys.argv[1:] else run()
    session.stop()
