"""One synthetic database, written in many honest ways, gives one statement or a refusal that says why."""

import functools
import random

import numpy as np
import pytest
from pytest import approx
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject

from support import layers
from support.drilling import FLAT, drilled
from support.session import TEMPORARY, Refusal, run

UTM = "EPSG:32735"
# On the zone's central meridian, where grid north is true north.
CORNER = np.array([499900., 7120000.])
GRAMS_PER_TONNE = {"%": 1e4, "g/t": 1, "ppm": 1, "ppb": 1e-3, "oz/ton": 34.2857143}
METRES = {"m": 1, "ft": .3048, "cm": .01}
DECLINATION = -17.5


def drill():
    """Sixteen inclined holes through a flat reef: its collar, angles, and samples with Au, Cu and a rock."""
    draw, holes = np.random.default_rng(1), {}
    for i in range(16):
        top, lengths = 60 + draw.integers(0, 20) / 2, draw.integers(2, 7, 4) / 2
        depths = top + np.r_[0, np.cumsum(lengths)]
        holes[f"DH{i:02}"] = (
            (*(CORNER + 25 + 50 * np.array(divmod(i, 4)) + draw.uniform(-8, 8, 2)), 1500),
            (draw.integers(1, 719) / 2, 65 + i * 1.3),
            [(depths[k], depths[k + 1], round(draw.lognormal(1, .5), 2) if k in (1, 2) else .05,
              round(draw.uniform(100, 900)), "Main Reef" if k in (1, 2) else "shale") for k in range(4)])
    return holes


HOLES = drill()


def moved(xy, source, target):
    return tuple(QgsCoordinateTransform(QgsCoordinateReferenceSystem(source),
                                        QgsCoordinateReferenceSystem(target),
                                        QgsProject.instance()).transform(QgsPointXY(*xy)))


def sexagesimal(angle):
    minutes, seconds = divmod(round(abs(angle) * 3600, 5), 60)
    return f"{'-' * bool(angle < 0)}{minutes // 60:.0f}°{minutes % 60:02.0f}′{seconds:.5f}″"


def quadrant(azimuth):
    southern = 90 < azimuth < 270
    angle = abs(azimuth - 180) if southern else min(azimuth, 360 - azimuth)
    return f"{'S' if southern else 'N'}{angle:.1f}{'E' if azimuth < 180 else 'W'}"


class Writer:
    """Makes each choice by its seed. With no seed, it takes the first and plainest."""

    def __init__(self, seed):
        self.random, self.settings, self.choices = random.Random(seed) if seed else None, {}, []

    def pick(self, *options):
        self.choices.append(self.random.choice(options) if self.random else options[0])
        return self.choices[-1]

    def text(self, columns):
        """Each column is a name, a unit and its cells."""
        case = self.pick(str, str.upper, str.lower)
        delimiter, depth = self.pick(",", ";", "\t"), self.pick("brackets", "row", "stacked", "template")
        order = list(range(len(columns[0][2])))
        if self.random:
            self.random.shuffle(columns)
            self.random.shuffle(order)
        names, units = [case(name) for name, _, _ in columns], [unit for _, unit, _ in columns]
        rows = [[f"{cell:.12g}" if isinstance(cell, float) else str(cell) for cell in row]
                for row in ([cells[i] for _, _, cells in columns] for i in order)]
        if delimiter == ";":
            rows = [[cell.replace(".", ",") for cell in row] for row in rows]
        if depth == "brackets":
            rows.insert(0, [f"{name} ({unit})" if unit else name for name, unit in zip(names, units)])
        elif depth == "template":
            rows = [["H0002", "Version", "4"], ["H1000", *names], ["H1001", *units],
                    *[["D", *row] for row in rows], ["EOF"]]
        else:
            methods = [["FA50" * (unit in GRAMS_PER_TONNE) for unit in units]] * (depth == "stacked")
            rows = [["Reef project"], [], *methods, names, units, *rows]
        return "".join(delimiter.join(row) + "\n" for row in rows)

    def ids(self, holes):
        case = self.pick(str, str.lower)
        return self.pick("hole", "BHID", "Hole_ID", "Sondaje"), "", [case(hole) for hole in holes]

    def places(self, points):
        way = self.pick("grid", "swapped", "labelled", "degrees", "sexagesimal", "south", "misnamed")
        crs = {"degrees": "EPSG:4326", "sexagesimal": "EPSG:4326", "south": "EPSG:2052"}.get(way, UTM)
        x, y = zip(*[moved(point[:2], UTM, crs) for point in points])
        self.settings["CRS"] = crs
        if way == "sexagesimal":
            x, y = [sexagesimal(one) + "E" for one in x], [sexagesimal(-one) + "S" for one in y]
        east, north = {"swapped": ("Y", "X"), "labelled": ("Y (East)", "X (North)"), "south": ("x", "y"),
                       "misnamed": ("Northing", "Easting"), "grid": ("Easting", "Northing")}.get(
            way, ("Longitude", "Latitude"))
        unit = self.pick("m", "ft")
        return [(east, "", x), (north, "", y),
                (self.pick("z", "RL", "Elevation"), unit, [point[2] / METRES[unit] for point in points])]

    def angles(self, pairs):
        azimuths, dips = np.array(pairs).T
        north = self.pick("grid", "magnetic", "both")
        columns = [("Azimuth_mag", (azimuths - DECLINATION) % 360)] * (north != "grid") + [
            (self.pick("azimuth", "AZM", "Azimuth_grid"), azimuths)] * (north != "magnetic")
        if north == "magnetic":
            self.settings["DECLINATION"] = DECLINATION
        way, sign = self.pick("decimal", "sexagesimal", "quadrant", "gon"), self.pick(-1, 1)
        write = {"decimal": float, "sexagesimal": sexagesimal, "quadrant": quadrant,
                 "gon": lambda angle: angle / .9}[way]
        unit = "gon" * (way == "gon")
        return [(name, unit, [write(one) for one in values]) for name, values in columns] + [
            ("dip", unit, [(float if way == "quadrant" else write)(sign * dip) for dip in dips])]

    def depths(self, rows):
        unit, (start, end) = self.pick(*METRES), self.pick(("from", "to"), ("Depth_From", "Depth_To"))
        return [(name, unit, [float(row[k] / METRES[unit]) for row in rows])
                for name, k in ((start, 1), (end, 2))]

    def assays(self, rows):
        """Returns the columns, and the rows of the database that they hold."""
        way, unit = self.pick("wide", "cells", "unit column", "long"), self.pick(*GRAMS_PER_TONNE)
        mixed = way != "wide" and self.pick(False, True)
        units = [self.random.choice(list(GRAMS_PER_TONNE)) if mixed else unit for _ in rows]
        gold = [row[3] / GRAMS_PER_TONNE[own] for row, own in zip(rows, units)]
        copper = ("Cu", "ppm", [row[4] for row in rows])
        if way == "long":
            return [("Element", "", ["Au"] * len(rows) + ["Cu"] * len(rows)),
                    ("Result", "", gold + copper[2]), ("Units", "", units + ["ppm"] * len(rows))], rows * 2
        return {"wide": [("Au", unit, gold), copper],
                "cells": [("Au", "", [f"{one:.12g} {own}" for one, own in zip(gold, units)]), copper],
                "unit column": [("Au", "", gold), ("Au_unit", "", units), copper]}[way], rows

    def tables(self):
        rows = [(hole, *sample) for hole, (_, _, samples) in HOLES.items() for sample in samples]
        tables = {"lithology": [self.ids(row[0] for row in rows), *self.depths(rows), (
            self.pick("rock", "Lithology"), "",
            [self.pick(str, str.upper, lambda name: name.replace(" ", "_"))(row[5]) for row in rows])]}
        controls = [("DH03", 80., 81., 25., 9000, "standard")] * self.pick(0, 1)
        grades, rows = self.assays(rows + controls)
        tables["assays"] = [self.ids(row[0] for row in rows), *self.depths(rows), *grades] + [
            ("Sample_Type", "", [row[5] if row in controls else "core" for row in rows])] * len(controls)
        layout = self.pick("surveys", "collars", "one table")
        holes = [row[0] for row in rows] if layout == "one table" else list(HOLES)
        places = self.places([HOLES[hole][0] for hole in holes])
        angles = self.angles([HOLES[hole][1] for hole in holes])
        if layout == "one table":
            tables["assays"] += places + angles
        else:
            tables["collars"] = [self.ids(holes), *places] + angles * (layout == "collars")
        if layout == "surveys":
            tables["surveys"] = [self.ids(holes), ("depth", "m", [0] * len(holes)), *angles]
        return {"collars": None, **{name: self.text(columns) for name, columns in tables.items()}}


def statement_of(writer):
    """The intercepts, with grades in g/t; and the tonnes and kilograms of gold, kriged and simulated."""
    tables = writer.tables()
    hits = drilled("intercepts", FIELD="Au", OTHER_FIELDS="Cu", DOMAIN_CODE="main reef",
                   OUTPUT=TEMPORARY, OUTPUT_COLUMNS=TEMPORARY, **FLAT, **tables, **writer.settings)
    columns, points = hits.table("OUTPUT_COLUMNS"), hits.table()
    [unit] = [unit for name, unit in zip(columns["column"], columns["unit"])
              if name.lower().split(" ")[0] == "au"]
    job = {"INPUT": hits.layer(), "FIELD": "grade", "THICKNESS_FIELD": "thickness", "CELL_SIZE": 50,
           "BOUNDARY": layers.polygons([layers.box(*CORNER, *(CORNER + 200))], UTM)}
    count = {"DENSITY": 2.7, "CUTOFFS": "0", "METAL_UNIT": 1}
    kriged = run("ordinarykriging", MODEL="spherical(1, 90)", OUTPUT=TEMPORARY, **job)["OUTPUT"]
    simulated = run("estimateresource", REALISATIONS=48, OUTPUT_TABLE=TEMPORARY, **job, **count)
    grades = points["grade"] * GRAMS_PER_TONNE[unit.replace("oz/t", "oz/ton")]
    return np.c_[points["xyz"], points["thickness"], grades], *[
        (table["tonnes"][0], table["metal"][0]) for table in (
            run("gradetonnage", INPUT_RASTER=kriged, **count).table(), simulated.table("OUTPUT_TABLE"))]


@functools.cache
def plain():
    return statement_of(Writer(None))


def test_the_plain_database_agrees_with_a_sum_by_hand():
    ore = [[(end - start) * np.sin(np.radians(dip)) * np.array([1, gold / 1000])
            for start, end, gold, _, _ in samples[1:3]] for _, (_, dip), samples in HOLES.values()]
    by_hand = np.sum(ore, axis=1).mean(axis=0) * 200 ** 2 * 2.7
    assert plain()[1] == approx(by_hand, rel=.03) and plain()[2] == approx(by_hand, rel=.1)


@pytest.mark.parametrize("seed", range(1, 31))
def test_every_honest_way_gives_the_same_statement(seed):
    writer = Writer(seed)
    try:
        intercepts, kriged, simulated = statement_of(writer)
    except Refusal as refusal:
        assert "misnamed" in writer.choices and "swap X_FIELD and Y_FIELD" in str(refusal), refusal
        return
    assert intercepts == approx(plain()[0], abs=5e-3), writer.choices
    assert kriged == approx(plain()[1], rel=1e-5), writer.choices
    # A change in a number's last digit can send a simulation another way, as another seed does.
    assert simulated == approx(plain()[2], rel=.02), writer.choices
