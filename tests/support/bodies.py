"""Synthetic orebodies of known volume, and the drillhole tables that they give.

A body is a sheet whose middle lies at height(x, y) above a tilted plane, and whose width square to
that plane is width(x, y). It goes on beyond the drilling, so its volume within any outline on a
section follows from the two functions.
"""

from dataclasses import dataclass, field

import numpy as np

from support import layers
from support.drilling import drilled, table_of
from support.session import TEMPORARY, run

KINDS = ("plane", "roll", "arc", "dome", "fold", "faulted")
DRILLING = ("one side", "both sides", "square", "fans")
ORIGIN = np.array([5e5, 7e6, 300])
SPACING = 40


def axes_of(dip, direction):
    """Rows: along strike, up the dip, and out of the hanging wall, as a section has them."""
    dip, direction = np.radians([dip, direction])
    strike = np.array([-np.cos(direction), np.sin(direction), 0])
    normal = np.array([np.sin(dip) * np.sin(direction), np.sin(dip) * np.cos(direction), np.cos(dip)])
    return np.array([strike, np.cross(normal, strike), normal])


def plane_of(text):
    numbers = [float(number) for number in text.split(",")]
    return np.array(numbers[:3]), axes_of(*numbers[3:])


@dataclass
class Body:
    height: object
    thickness: object
    axes: np.ndarray = field(default_factory=lambda: axes_of(70, 130))
    size: tuple = (400, 280)
    # A point and a direction on the plane, and the height by which the right side is raised.
    fault: tuple = (np.zeros(2), np.array([0., 1.]), 0)

    def middle(self, x, y):
        (x0, y0), (dx, dy), throw = self.fault
        return self.height(x, y) + throw * ((x - x0) * dy > (y - y0) * dx)

    def slopes(self, x, y):
        return np.array([self.height(x + .01, y) - self.height(x - .01, y),
                         self.height(x, y + .01) - self.height(x, y - .01)]) / .02

    def width(self, x, y):
        return self.thickness(x, y) * np.sqrt(1 + (self.slopes(x, y) ** 2).sum(axis=0))

    def in_world(self, local):
        return ORIGIN + np.asarray(local) @ self.axes

    def volume_within(self, plane, box):
        """Of the part that a box on a section takes in: left, bottom, right and top."""
        x, y = np.meshgrid(*(np.arange(-side, side, 1.3) for side in self.size))
        origin, axes = plane_of(plane)
        u, v, _ = ((self.in_world(np.c_[x.ravel(), y.ravel(), self.middle(x, y).ravel()]) - origin)
                   @ axes.T).T
        inside = (u > box[0]) & (v > box[1]) & (u < box[2]) & (v < box[3])
        return self.width(x, y).ravel()[inside].sum() * 1.3 ** 2

    def ore_along(self, collar, direction, depth):
        """The first run of ore in a straight hole, in the body's own coordinates."""
        depths = np.arange(0, depth, .02)
        x, y, z = (collar + depths[:, None] * direction).T
        inside = np.r_[False, np.abs(z - self.middle(x, y)) < self.width(x, y) / 2, False]
        return (np.flatnonzero(np.diff(inside))[:2] - .5).clip(0) * .02


def random_body(kind, random):
    size = random.uniform(320, 480), random.uniform(240, 320)
    turn, sign = random.uniform(0, np.pi), random.choice([-1, 1])
    wave, phase = random.uniform(200, 360), random.uniform(0, 6.3)
    steepest, hinge = np.tan(np.radians(random.uniform(20, 40))), random.uniform(-30, 30)

    def across(x, y):
        return x * np.cos(turn) + y * np.sin(turn)

    reach = abs(size[0] * np.cos(turn)) / 2 + size[1] * np.sin(turn) / 2
    height = {
        "roll": lambda x, y: .8 * steepest * wave / 6.3 * np.sin(6.3 * across(x, y) / wave + phase),
        "arc": lambda x, y: sign * steepest * across(x, y) ** 2 / (2 * reach),
        "dome": lambda x, y: sign * steepest * (x ** 2 / size[0] + y ** 2 / size[1]),
        "fold": lambda x, y: sign * 1.2 * steepest * np.hypot(across(x, y) - hinge, wave / 12),
    }.get(kind, lambda x, y: 0 * x)
    usual, waves = random.uniform(3, 10), random.normal(size=(12, 2)) / random.uniform(40, 100)
    phases, scatter = random.uniform(0, 6.3, 12), random.uniform(.1, .3)

    def thickness(x, y):
        return usual * np.exp(scatter * sum(np.cos(a * x + b * y + c) for (a, b), c in zip(waves, phases))
                              / 6 ** .5)

    body = Body(height, thickness, axes_of(random.uniform(5, 85), random.uniform(0, 360)), size)
    if kind == "faulted":
        body.fault = (random.uniform(-50, 50, 2), np.array([np.cos(turn), np.sin(turn)]),
                      sign * random.uniform(15, 40))
    return body


def aims(body, drilling, random):
    """For each hole, where it meets the body's middle, its direction and its length to there."""
    lean, towards = np.radians(random.uniform(15, 35)), random.uniform(0, 6.3)
    slant = np.array([np.sin(lean) * np.cos(towards), np.sin(lean) * np.sin(towards), -np.cos(lean)])
    for x0 in np.arange(-body.size[0] / 2, body.size[0] / 2 + 1, SPACING):
        for y0 in np.arange(-body.size[1] / 2, body.size[1] / 2 + 1, SPACING):
            x, y = np.array([x0, y0]) + random.uniform(-8, 8, 2)
            target = np.array([x, y, body.middle(x, y)])
            # A drive runs along strike every 160 up the dip, with a station every 80.
            station = np.array([80 * round(x0 / 80), 160 * np.floor(y0 / 160) + 80, 0.])
            station[2] = body.height(*station[:2]) + 100
            step = {"one side": 150 * slant,
                    "both sides": 150 * slant * (1 if random.random() < .5 else np.array([1, 1, -1])),
                    "square": 150 * np.r_[body.slopes(x, y), -1] / np.hypot(1, np.hypot(*body.slopes(x, y))),
                    "fans": target - station}[drilling]
            yield target, step / np.linalg.norm(step), np.linalg.norm(step)


def tables_of(body, drilling, random, survey_error=0., stopped=0., unassayed=0.):
    """The assays and the collars. The ore has a grade of about 5, and the waste 0.05."""
    collars, assays = [], []
    for number, (target, direction, reach) in enumerate(aims(body, drilling, random)):
        near = max(0, reach - 70)
        run_of_ore = near + body.ore_along(target - (reach - near) * direction, direction, 140)
        if len(run_of_ore) < 2:
            continue
        (top, base), name, fate = run_of_ore.round(2), f"H{number}", random.random()
        rows = [(0, top, .05), (top, base, "" if fate < unassayed else round(random.lognormal(1.6, .2), 2)),
                (base, base + 30, .05)]
        if fate > 1 - stopped and (end := round(top + random.exponential(base - top) / 2, 2)) < base:
            rows = [rows[0], (top, end + .01, rows[1][2])]
        assays += [(name, *row) for row in rows]
        east, north, up = direction @ body.axes + survey_error / reach * random.normal(size=3)
        collars.append((name, *body.in_world(target - reach * direction).round(3),
                        np.degrees(np.arctan2(east, north)) % 360,
                        np.degrees(np.arctan2(-up, np.hypot(east, north))), rows[-1][1]))
    return {"assays": table_of("hole,from,to,Zn", assays),
            "collars": table_of("hole,x,y,z,azimuth,dip,depth", collars), "DIP_SIGN": 2}


def fault_on_section(body, plane):
    origin, axes = plane_of(plane)
    at, along, throw = body.fault
    ends = (body.in_world([[*(at + far * along), throw / 2] for far in (-400, 400)]) - origin) @ axes.T
    return layers.from_wkt("LineString", ["LINESTRING({} {},{} {})".format(*ends[:, :2].ravel())])


def from_tables_to_volume(body, tables, faults=True, **settings):
    """The true volume within a box that the holes fill, the estimate with its P10 and P90, and the
    projection's warnings."""
    hits = drilled("intercepts", **tables, FIELD="Zn", CUTOFF=1)
    section = run("projecttosection", INPUT=hits.layer())
    if faults and body.fault[2]:
        section = run("projecttosection", INPUT=hits.layer(),
                      FAULTS=fault_on_section(body, section["PLANE"]))
    xy = section.table()["xy"]
    # The largest box of the holes' own shape that lies within them, however the section is turned.
    origin, axes = plane_of(section["PLANE"])
    low, high = xy.min(axis=0), xy.max(axis=0)
    for share in np.arange(1, 0, -.02):
        box = np.r_[(low + high - share * (high - low)) / 2, (low + high + share * (high - low)) / 2]
        corners = (origin + np.array([[box[i], box[j], 0] for i in (0, 2) for j in (1, 3)]) @ axes
                   - ORIGIN) @ body.axes.T
        if (np.abs(corners[:, :2]) < np.array(body.size) / 2 + SPACING / 2).all():
            break
    table = run("estimateresource", INPUT=section.layer(), THICKNESS_FIELD="thickness", CUTOFFS="0",
                BOUNDARY=layers.polygons([layers.box(*box)]), CELL_SIZE=20, DISCRETISATION=2,
                MAX_SAMPLES=12, OUTPUT_TABLE=TEMPORARY, **settings).table("OUTPUT_TABLE")
    return (body.volume_within(section["PLANE"], box),
            *(table[name][0] for name in ("tonnes", "tonnes_p10", "tonnes_p90")), section.warnings)
