"""Times one algorithm in a process of its own, and makes the seeded synthetic samples that it reads."""

import ast
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from support import data, session
from support.deposits import gaussian_field

CORES = len(os.sched_getaffinity(0))
ROUNDS = 3


def make_samples(name, count):
    """60% uniform over a square of side 1000, and 40% in a cluster."""
    random = np.random.default_rng(1)
    field = gaussian_field(random, 60, side=500)
    xy = np.r_[random.uniform(0, 1000, (count * 3 // 5, 2)),
               random.normal((400, 600), 60, (count * 2 // 5, 2)).clip(0, 999.9)]
    z = 5 + .8 ** .5 * field[tuple((xy // 2).astype(int).T)] + .2 ** .5 * random.normal(size=count)
    others = [z / 2 + offset + random.normal(size=count) for offset in (0, 5, 10)]
    np.savetxt(f"{name}.csv", np.c_[(xy, z.clip(.1), *others)], "%.6f", ",", header="x,y,z,s,u,w",
               comments="")
    ours("importsamples", {"INPUT": f"{name}.csv", "OUTPUT": f"{name}.gpkg"})


def ours(name, parameters, threads=CORES, repeats=1, build=session.BUILD):
    """Median seconds, and peak megabytes above QGIS's own, from a process held to that many cores."""
    output = subprocess.run(["taskset", "-c", f"0-{threads - 1}", sys.executable, __file__,
                             repr((name, parameters, repeats))], capture_output=True, text=True,
                            env={**os.environ, "ORESTAT_BUILD": str(build)})
    assert output.returncode == 0, output.stderr
    return ast.literal_eval(output.stdout.splitlines()[-1])


def spread(ratios, digits=0):
    """Their median and their range."""
    return f"{np.median(ratios):.{digits}f}x ({min(ratios):.{digits}f} to {max(ratios):.{digits}f})"


def child(name, parameters, repeats):
    def peak():
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

    session.start()
    session.run("importsamples", INPUT=data.BUNDLED / "walker_lake.csv", OUTPUT="warm.gpkg")
    before, times = peak(), []
    for _ in range(repeats):
        start = time.perf_counter()
        session.run(name, **{key: os.path.abspath(value) if key.startswith("OUTPUT") else value
                             for key, value in parameters.items()})
        times.append(time.perf_counter() - start)
    print((float(np.median(times)), peak() - before), flush=True)
    session.stop()
    os._exit(0)


if __name__ == "__main__":
    child(*ast.literal_eval(sys.argv[1]))
