"""Small drillhole databases, typed as text."""

import tempfile
from pathlib import Path

import numpy as np

from support.session import run

COLLAR = "hole,x,y,z\nA,100,200,50\n"
FLAT = {"DIP": 0, "DIP_DIRECTION": 0}


def drilled(name, assays, collars=COLLAR, surveys=None, lithology=None, **settings):
    """Runs an algorithm on tables that are given as text, or as bytes."""
    tables = {"COLLARS": collars, "SURVEYS": surveys, "ASSAYS": assays, "LITHOLOGY": lithology}
    with tempfile.TemporaryDirectory() as folder:
        for key, content in tables.items():
            if content:
                settings[key] = Path(folder) / f"{key}.csv"
                settings[key].write_bytes(content if isinstance(content, bytes) else content.encode())
        return run(name, **settings)


def table_of(header, rows):
    return "\n".join([header] + [",".join(map(str, row)) for row in rows]) + "\n"


def log_of(*grades):
    """Hole A in lengths of 1."""
    return table_of("hole,from,to,v", [("A", i, i + 1, v) for i, v in enumerate(grades)])


def problems(outcome):
    """Each problem's hole and kind."""
    table = outcome.table("OUTPUT_PROBLEMS")
    return set(zip(table["hole"], table["problem"]))


def curved_bench():
    """Synthetic blast holes 10 m apart on a quarter of a ring, and the area that they stand for."""
    xy = [(radius * np.cos(angle), radius * np.sin(angle)) for radius in range(250, 301, 10)
          for angle in np.linspace(0, np.pi / 2, round(radius * np.pi / 20) + 1)]
    return np.array(xy), np.pi / 4 * (305 ** 2 - 245 ** 2) + 60 * 10
