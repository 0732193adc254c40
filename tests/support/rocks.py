"""Synthetic ground of two or three rocks, each with grades of its own. The map "rock" numbers them."""

import numpy as np

from support.deposits import SIDE, Deposit, any_field, gaussian_field

NAMES = np.array(["host", "skarn", "dyke"])


def body(random, share, shape="gaussian"):
    """Where a field is in its top share: smooth bodies, or ragged ones for a spherical shape."""
    field = gaussian_field(random, random.uniform(70, 170), random.uniform(.3, 1), random.uniform(0, 180),
                           side=SIDE, shape=shape)
    return field > np.quantile(field, 1 - share)


def graded(random, rock, medians):
    grades = [median * np.exp(random.uniform(.3, .7) * any_field(random)) for median in medians]
    return {"z": np.choose(rock, grades), "rock": rock}


def two_rocks(random):
    return graded(random, body(random, random.uniform(.2, .5)).astype(int), [1, random.uniform(2.5, 8)])


def ragged_rocks(random):
    return graded(random, body(random, random.uniform(.25, .5), "spherical").astype(int),
                  [1, random.uniform(2.5, 8)])


def three_rocks(random):
    """A nearly barren intrusion cuts the other two."""
    older = body(random, random.uniform(.3, .5))
    return graded(random, np.where(body(random, random.uniform(.12, .25)), 2, older),
                  [1, random.uniform(2.5, 6), random.uniform(.1, .3)])


def zoned_rocks(random):
    """Shells around a core, of which the middle one is rich. The core never meets the host."""
    x, y = np.mgrid[:SIDE, :SIDE] - random.uniform(.4, .6, (2, 1, 1)) * SIDE
    reach = np.hypot(x, y * random.uniform(.7, 1.4))
    reach += 15 * gaussian_field(random, 100, side=SIDE, shape="gaussian")
    rock = 2 - np.digitize(reach, np.quantile(reach, [random.uniform(.1, .2), random.uniform(.45, .6)]))
    return graded(random, rock, [1, random.uniform(3, 6), random.uniform(.4, 1.5)])


def idle_rocks(random):
    """The grade takes no notice of the rocks."""
    return {"z": np.exp(random.uniform(.4, 1) * any_field(random)), "rock": three_rocks(random)["rock"]}


ROCKY_GROUNDS = [two_rocks, ragged_rocks, three_rocks, zoned_rocks, idle_rocks]


def drilled(random, ground, pattern, holes):
    """The deposit, with each hole's rock by name, and each rock's true tonnes in each block."""
    maps = ground(random)
    rock = maps.pop("rock")
    deposit = Deposit.drilled(random, maps, pattern, holes)
    x, y = deposit.xy.astype(int).T
    block = deposit.block
    tonnes = {str(name): (rock == k).reshape(-1, block, SIDE // block, block).sum(axis=(1, 3))[::-1]
              for k, name in enumerate(NAMES)}
    return deposit, NAMES[rock[y, x]], tonnes
