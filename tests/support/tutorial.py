"""What the tutorial asks for, and the statement that it prints."""

import re
from pathlib import Path

import numpy as np

CUTOFFS, CLASS_SPACINGS = "0,6,10", "35,70,120"


def printed():
    """Tonnes, Zn and Pb by class and cutoff."""
    page = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\d+) \| (\w+) \| ([\d,]+) \|[^|]*\| ([\d.]+) \| ([\d.]+) \|", page, re.M)
    return {(name.lower(), int(cutoff)): [float(figure.replace(",", "")) for figure in figures]
            for cutoff, name, *figures in rows}


def assert_as_printed(table):
    found = {(name, cutoff): figures for name, cutoff, *figures in
             zip(table["class"], table["cutoff"], table["tonnes"], table["grade"], table["Pb_pct_grade"])}
    assert len(printed()) > 3, found
    for row, figures in printed().items():
        assert np.allclose(found[row], figures, rtol=.02), (row, found[row])
