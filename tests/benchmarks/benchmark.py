"""OreStat against its peers on the same seeded synthetic data. scripts/benchmark runs it.

Arguments choose among the jobs, "scale", "resource", "drillholes", "accuracy", "reconciliation" and
"statement"; none means all.
"""

import ast
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from osgeo import gdal

import drillholes
import reconciliation
import statement
from support import data, layers, session
from support.deposits import gaussian_field

MODEL = "nugget(0.2) + spherical(0.8, 120)"
CORES = len(os.sched_getaffinity(0))


def grid(columns, rows, size, **more):
    return {"EXTENT": f"0,{columns * size},0,{rows * size}", "CELL_SIZE": size, "MODEL": MODEL,
            "DISCRETISATION": 1, "FIELD": "z", "INPUT": "samples.gpkg", "OUTPUT": "out.tif", **more}


# Name: algorithm, parameters, the band to compare, and how far the answers may differ.
JOBS = {
    "points": ("ordinarykriging", grid(1000, 1000, 1), "estimate", 1e-5),
    "blocks": ("ordinarykriging", grid(400, 250, 2.5, DISCRETISATION=4), "estimate", 1e-5),
    "idw": ("idw", grid(1000, 1000, 1, MAX_SAMPLES=12), "estimate", 1e-5),
    "variogram": ("variogram", grid(1, 1, 1, LAG=30, AZIMUTHS="0,45,90,135", OUTPUT="out.csv"),
                  "gamma", 1e-8),
    "global": ("ordinarykriging", grid(200, 100, 5, MAX_SAMPLES=0, INPUT="few.gpkg"), "estimate", 1e-5),
    # Two sets of 20 realisations differ by chance.
    "simulation": ("simulate", grid(260, 300, 3, REALISATIONS=20, OUTPUT_REALISATIONS="all.tif"),
                   "estimate", .6),
    "simple": ("simplekriging", grid(500, 500, 2, MEAN=5), "estimate", 1e-5),
    "universal": ("universalkriging", grid(500, 500, 2), "estimate", 1e-5),
    "cokriging": ("cokriging", grid(500, 500, 2, SECONDARY_FIELDS="s", MAX_SAMPLES=12, MODEL=(
        "nugget([0.2, 0.1, 0.2]) + spherical([0.8, 0.4, 0.8], 120)")), "estimate", 1e-5),
    "lognormal": ("lognormalkriging", grid(500, 500, 2), "log_estimate", 1e-5),
    "indicator": ("indicatorkriging", grid(500, 500, 2, THRESHOLDS="5"), "prob_5", 1e-5),
}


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


def ours(name, parameters, threads=CORES, repeats=1):
    """Seconds and peak megabytes above QGIS's own, from a process held to that many cores."""
    output = subprocess.run(["taskset", "-c", f"0-{threads - 1}", sys.executable, __file__, "--child",
                             repr((name, parameters, repeats))], capture_output=True, text=True)
    assert output.returncode == 0, output.stderr
    return ast.literal_eval(output.stdout.splitlines()[-1])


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
    print((min(times), peak() - before), flush=True)
    session.stop()
    os._exit(0)


def timed(*command):
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def peers(job):
    """Each peer's name, seconds and answers."""
    seconds = subprocess.run(["Rscript", Path(__file__).with_name("peers.R"), job, "."], check=True,
                             capture_output=True, text=True).stdout.split()[-1]
    yield "gstat", float(seconds), np.fromfile("answer.bin")
    if job != "idw":
        return
    # A radius of 45 holds 12 samples nearly everywhere; gdal_grid slows as it grows.
    seconds = timed("gdal_grid", "-a", "invdistnn:power=2:radius=45:max_points=12", "-zfield", "z",
                    "-txe", "0", "1000", "-tye", "1000", "0", "-outsize", "1000", "1000", "--config",
                    "GDAL_NUM_THREADS", "ALL_CPUS", "samples.gpkg", "gdal.tif")
    yield "gdal_grid", seconds, gdal.Open("gdal.tif").ReadAsArray().ravel()
    timed("ogr2ogr", "samples.shp", "samples.gpkg")
    seconds = timed("saga_cmd", "-f=s", "grid_gridding", "1", "-POINTS", "samples.shp", "-FIELD", "z",
                    "-TARGET_USER_SIZE", "1", "-TARGET_USER_XMIN", ".5", "-TARGET_USER_XMAX", "999.5",
                    "-TARGET_USER_YMIN", ".5", "-TARGET_USER_YMAX", "999.5", "-SEARCH_RANGE", "1",
                    "-SEARCH_POINTS_ALL", "0", "-SEARCH_POINTS_MAX", "12", "-DW_WEIGHTING", "1",
                    "-DW_IDW_POWER", "2", "-TARGET_OUT_GRID", "saga.sgrd")
    yield "SAGA", seconds, gdal.Open("saga.sdat").ReadAsArray().ravel()


def race(job):
    name, parameters, band, tolerance = JOBS[job]
    (alone, _), (together, memory) = (ours(name, parameters, threads, 3) for threads in (1, CORES))
    answer = (data.numbers(data.rows("out.csv"), band) if job == "variogram"
              else layers.Raster("out.tif")[band].ravel())
    for peer, seconds, theirs in peers(job):
        # Tied neighbours, and gdal_grid's radius, move a few cells.
        gap = np.quantile(np.abs(answer - theirs), .99)
        assert gap <= tolerance, f"{job}: {peer}'s answers differ by {gap}"
        print(f"| {job} | {peer} | {seconds:.2f} | {together:.3f} | {seconds / together:.0f}x "
              f"| {seconds / alone:.0f}x | {memory:.0f} |", flush=True)


def scale():
    def show(label, name, parameters):
        seconds, memory = ours(name, parameters)
        print(f"| {label} | {seconds:.2f} | {memory:.0f} |", flush=True)

    print("\n| Job | Seconds | Peak MB |\n|---|---|---|")
    make_samples("many", 100000)
    make_samples("million", 1000000)
    show("Ordinary kriging, a million cells", "ordinarykriging", grid(1000, 1000, 1))
    show("Disjunctive kriging, the same", "disjunctivekriging", grid(1000, 1000, 1))
    show("Grade-tonnage of its million cells", "gradetonnage", {"INPUT_RASTER": "out.tif"})
    for samples, across in (("samples", 3162), ("many", 3162), ("million", 3162), ("million", 10000)):
        show(f"Ordinary kriging, {samples}.gpkg, {across} x {across} cells", "ordinarykriging",
             grid(across, across, 1000 / across, INPUT=f"{samples}.gpkg"))
    show("Automatic fit, a million samples", "fitvariogram", {"INPUT": "million.gpkg", "FIELD": "z"})
    show("Writing a million blocks", "idw", grid(1000, 1000, 1, OUTPUT_VECTOR="blocks.gpkg"))
    show("Grade-tonnage of those blocks", "gradetonnage", {"INPUT_BLOCKS": "blocks.gpkg", "CUTOFFS": "5"})
    for holes in (400, 4000):
        Path("collars.csv").write_text("hole,x,y,z\n" + "".join(f"H{h},{h},0,0\n" for h in range(holes)))
        Path("assays.csv").write_text("hole,from,to,Cu\n" + "".join(
            f"H{h},{i},{i + 1},{(h + i) % 7}.5\n" for h in range(holes) for i in range(90)))
        show(f"Compositing {holes * 90:,} intervals", "composite",
             {"COLLARS": "collars.csv", "ASSAYS": "assays.csv", "LENGTH": 2})


def on_public_data():
    def walker(name, side=1, **settings):
        return session.run(name, INPUT=data.samples("walker"), FIELD="V", CELL_SIZE=side,
                           EXTENT=data.WALKER_EXTENT, DISCRETISATION=1 if side == 1 else None,
                           **settings).raster()

    def coverage(bands, low, high, truth):
        return f"{np.mean((bands[f'q{low}'] <= truth) & (truth <= bands[f'q{high}'])):.1%}"

    truth, blocks = data.walker_truth(), data.walker_truth(10)
    for name in ("ordinarykriging", "simplekriging", "disjunctivekriging", "indicatorkriging", "idw",
                 "weightedmedian", "nearestneighbour"):
        print(f"Walker Lake, {name}: RMSE {data.rmse(walker(name)['estimate'], truth):.1f}")
    for calibrate in (False, True):
        bands = walker("idw", QUANTILES="5,16,84,95", CALIBRATE=calibrate)
        print(f"IDW, calibrated {calibrate}:", coverage(bands, 16, 84, truth),
              coverage(bands, 5, 95, truth))
    for name in ("estimateresource", "simulate", "disjunctivekriging"):
        bands = walker(name, 10, CUTOFFS="100,300,500", QUANTILES="5,95", GRADE_UNIT=2)
        print(f"Blocks, {name}: RMSE {data.rmse(bands['estimate'], blocks):.1f}, tonnage",
              *(f"{bands[f'prob_{c}'].mean() / (blocks > c).mean() - 1:+.1%}" for c in (100, 300, 500)),
              "coverage", coverage(bands, 5, 95, blocks))
    shares = session.run("changeofsupport", INPUT=data.samples("walker"), FIELD="V", CELL_SIZE=10,
                         CUTOFFS="100,300,500").table()["tonnes"]
    print("Blocks, changeofsupport:", shares / [(blocks > c).mean() for c in (100, 300, 500)] - 1)
    for metal in ("Cd", "Co", "Cu", "Ni", "Pb", "Zn"):
        found = session.estimate_at("ordinarykriging", data.samples("jura"),
                                    data.samples("jura_validation"), FIELD=metal)
        print(f"Jura, {metal}: RMSE {data.rmse(found['estimate'], found[metal]):.4g}")


def resource():
    """How the time of estimateresource follows the samples, the blocks and the elements."""
    def show(label, samples, across, **more):
        seconds, memory = ours("estimateresource", {
            "INPUT": f"{samples}.gpkg", "FIELD": "z", "EXTENT": "0,1000,0,1000", "CELL_SIZE": 1000 / across,
            "OUTPUT": "out.tif", "OUTPUT_REPORT": "out.html", **more})
        print(f"| {label} | {seconds:.1f} | {memory:.0f} |", flush=True)

    print("\n| Resource | Seconds | Peak MB |\n|---|---|---|")
    make_samples("many", 100000)
    make_samples("some", 500)
    show("500 samples, 2,500 blocks, one element", "some", 50)
    show("The same, four elements", "some", 50, OTHER_FIELDS="s;u;w")
    show("10,000 samples, 25,000 blocks", "samples", 158)
    show("100,000 samples, 25,000 blocks", "many", 158)
    show("100,000 samples, 250,000 blocks", "many", 500)


def known_statements():
    statement.several_elements(reconciliation.PUBLISHED)
    statement.variograms(reconciliation.PUBLISHED)


OTHERS = {"scale": scale, "resource": resource, "drillholes": drillholes.run,
          "accuracy": on_public_data,
          "reconciliation": lambda: reconciliation.run(os.environ["ORESTAT_RELEASED_BUILD"]),
          "statement": known_statements}


def main(chosen):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_samples("samples", 10000)
        make_samples("few", 2000)
        session.start()
        chosen = chosen or [*JOBS, *OTHERS]
        if set(chosen) & set(JOBS):
            print(f"| Job | Peer | Its seconds | Ours | Ratio on {CORES} threads | On 1 | Peak MB |")
            print("|---" * 7 + "|")
        for job in chosen:
            race(job) if job in JOBS else OTHERS[job]()
        session.stop()


if __name__ == "__main__":
    child(*ast.literal_eval(sys.argv[2])) if sys.argv[1:2] == ["--child"] else main(sys.argv[1:])
    os._exit(0)
