"""How the time of `composite` and `intercepts` grows with the database. scripts/benchmark runs it."""

import tempfile
import time
from pathlib import Path

import numpy as np

from support import session
from support.drilling import table_of

JOBS = {"composite": {"LENGTH": 5},
        "intercepts": {"FIELD": "Zn", "OTHER_FIELDS": "Pb", "DOMAIN_CODE": "ore"}}
# Holes, and the assays in each.
SIZES = {"a small database": (250, 200), "ten times the holes": (2500, 200),
         "holes ten times as long": (250, 2000)}


def write_tables(folder, holes, assays):
    """Synthetic holes through a flat bed, which one in ten misses. Contacts fall within samples."""
    random = np.random.default_rng(1)
    names, units = [f"H{i}" for i in range(holes)], assays // 5
    grades = random.lognormal(size=(assays, 2)).round(2).tolist()
    tables = {
        "COLLARS": table_of("hole,x,y,z", [(h, i % 50 * 25, i // 50 * 25, 0) for i, h in enumerate(names)]),
        "SURVEYS": table_of("hole,depth,azimuth,dip", [(h, depth, 90, -80 + 10 * depth / assays)
                                                       for h in names for depth in range(0, assays, 30)]),
        "ASSAYS": table_of("hole,from,to,Zn,Pb", [(h, j, j + 1, *grades[j])
                                                  for h in names for j in range(assays)]),
        "LITHOLOGY": table_of("hole,from,to,rock", [
            (h, 5 * j + .4, 5 * j + 5.4, "ore" if i % 10 and .4 < j / units < .6 else f"waste{j % 2}")
            for i, h in enumerate(names) for j in range(units)])}
    for key, text in tables.items():
        (folder / f"{key}.csv").write_text(text)
    return {key: folder / f"{key}.csv" for key in tables}


def seconds(name, parameters):
    """The best of three runs."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        session.run(name, OUTPUT=session.TEMPORARY, **parameters)
        times.append(time.perf_counter() - start)
    return min(times)


def run():
    """Prints the table. QGIS must have been started."""
    print("| With a lithology table | Assays | " + " | ".join(f"`{name}`" for name in JOBS) + " |")
    print("|---|---|" + "---|" * len(JOBS))
    first = {}
    for label, (holes, assays) in SIZES.items():
        with tempfile.TemporaryDirectory() as folder:
            tables = write_tables(Path(folder), holes, assays)
            times = {name: seconds(name, {**tables, **own}) for name, own in JOBS.items()}
        first = first or times
        print(f"| {label.capitalize()} | {holes * assays:,} | " + " | ".join(
            f"{times[name]:.2f} s ({times[name] / first[name]:.1f}x)" for name in JOBS) + " |")


if __name__ == "__main__":
    session.start()
    run()
    session.stop()
