"""A small synthetic vein whose every place is known, and the text of what is printed about it."""

import functools
import html
import re
import shutil
import subprocess
from collections import Counter

import numpy as np
import pytest

from support.drilling import drilled, table_of
from support.session import TEMPORARY, run

EAST, NORTH, CRS = 500000, 7000000, "EPSG:32633"
MARKUP = "<b>A&amp;B</b> [%1+1%] $CURRENT_DATE"
ODD_HOLE = "<i>H[%2+2%]"
HOLES = [(east, north) for east in range(20, 141, 20) for north in range(0, 281, 40)]


def elevation(east):
    """Of the vein's middle. It dips 60° to the east."""
    return 480 - np.tan(np.radians(60)) * east


def ground(north):
    return 500 + north / 10


def zinc(height):
    return 2 + (450 - height) / 25


@functools.cache
def vein():
    """Its estimate, from vertical holes. The first hole has an odd name, and two gaps in its core."""
    random, collars, assays = np.random.default_rng(4), [], []
    for number, (east, north) in enumerate(HOLES):
        name, middle = f"H{number}" if number else ODD_HOLE, ground(north) - elevation(east)
        collars.append((name, EAST + east, NORTH + north, ground(north)))
        waste = [(0, 5), (6, 9), (10, middle - 4)] if number == 0 else [(0, middle - 4)]
        assays += [(name, *depths, .1, 1) for depths in waste]
        assays += [(name, middle - 4, middle + 4, zinc(elevation(east)) + random.normal(0, .2), 62.2069536),
                   (name, middle + 4, middle + 20, .1, 1)]
    hits = drilled("intercepts", table_of("hole,from,to,Zn_pct,Ag_gpt", assays),
                   table_of("hole,x,y,z", collars), FIELD="Zn_pct", OTHER_FIELDS="Ag_gpt", CUTOFF=1, CRS=CRS,
                   DIP=60, DIP_DIRECTION=90)
    section = run("projecttosection", INPUT=hits.layer())
    return run("estimateresource", INPUT=section.layer(), FIELD="grade", OTHER_FIELDS="Ag_gpt",
               THICKNESS_FIELD="thickness", DENSITY=3, CELL_SIZE=20, CUTOFFS="0,5,8", REALISATIONS=16,
               CLASS_SPACINGS="20,50,100", OUTPUT_DEPOSIT=TEMPORARY, OUTPUT_TABLE=TEMPORARY,
               OUTPUT_REPORT=TEMPORARY)


def words_of(page):
    """What a page says outside its figures, with a line for each paragraph or row."""
    page = re.sub("<svg.*?</svg>|<head>.*?</head>", "", page, flags=re.S)
    return html.unescape(re.sub("<[^>]+>", " ", page))


def pages_of(pdf):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not here")
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, encoding="utf-8",
                          check=True).stdout
    return text.split("\f")[:-1]


def commonest_sentence(page):
    """With its count."""
    cells = words_of(re.sub("</(td|th|li|p|figcaption)>", "\n", page))
    sentences = [one.strip() for line in cells.splitlines() for one in re.split(r"(?<=\.) ", line)]
    return Counter(one for one in sentences if one.endswith(".") and " " in one
                   ).most_common(1)[0]
