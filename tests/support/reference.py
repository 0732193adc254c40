"""Slow, plain versions of the methods, written from their formulas and not from the product."""

from math import factorial

import numpy as np
from scipy.special import eval_hermitenorm
from scipy.stats import norm


def distances(a, b):
    return np.linalg.norm(np.asarray(a, float)[:, None] - np.asarray(b, float)[None], axis=2)


def spherical(h, reach):
    """The correlogram."""
    h = np.minimum(h / reach, 1)
    return 1 - 1.5 * h + .5 * h ** 3


def block_points(centre, side, n=4):
    steps = ((np.arange(n) + .5) / n - .5) * side
    return np.array([(x, y) for x in steps for y in steps]) + centre if side else np.array([centre])


def nearest(xy, at, count):
    return np.argsort(distances(xy, [at])[:, 0])[:count]


def quantile(values, weights, p, step=False):
    levels = np.unique(values[weights > 0])
    shares = np.array([weights[values == level].sum() for level in levels]) / weights.sum()
    if step:
        return levels[np.argmax(np.cumsum(shares) >= p - 1e-12)]
    return np.interp(p, np.cumsum(shares) - shares / 2, levels)


def ordinary_weights(xy, points, nugget, sill, reach):
    size = len(xy)
    matrix = np.ones((size + 1, size + 1))
    matrix[:size, :size] = sill * spherical(distances(xy, xy), reach) + nugget * np.eye(size)
    matrix[size, size] = 0
    wanted = np.append(sill * spherical(distances(xy, points), reach).mean(axis=1), 1)
    return np.linalg.solve(matrix, wanted)[:size]


def estimation_variance(xy, weights, points, nugget, sill, reach):
    def gamma(a, b):
        return nugget + sill * (1 - spherical(distances(a, b), reach))

    within = gamma(points, points).mean() if len(points) > 1 else 0
    between = gamma(xy, xy) - nugget * np.eye(len(xy))
    return 2 * weights @ gamma(xy, points).mean(axis=1) - within - weights @ between @ weights


def cluster_weights(xy, radius, area):
    steps = np.pi * radius ** 2 * np.arange(1, 6) / 5
    uniform = 1 / len(xy) + steps / area
    weights = []
    for row in np.pi * distances(xy, xy) ** 2:
        observed = np.array([(row <= step).mean() for step in steps])
        k = np.argmax(observed - uniform) if (observed > uniform).any() else 4
        weights.append(uniform[k] / observed[k])
    return np.array(weights)


def hermite(order, y):
    return eval_hermitenorm(order, y) / np.sqrt(float(factorial(order)))


def disjunctive(xy, z, weights, points, centre, count, nugget, reach, order, cutoff):
    """The estimate, its variance and, for a point, the probability and metal above the cutoff."""
    levels = np.unique(z)
    shares = np.array([weights[z == level].sum() for level in levels]) / weights.sum()
    scores = norm.ppf(np.cumsum(shares) - shares / 2)[np.searchsorted(levels, z)]
    edges = norm.ppf(np.cumsum(shares)[:-1])

    def series(values):
        return [values @ shares] + [
            np.sum(np.diff(values) * hermite(k - 1, edges) * norm.pdf(edges)) / np.sqrt(k)
            for k in range(1, order + 1)]

    def rho(a, b):
        return (1 - nugget) * spherical(distances(a, b), reach)

    near = nearest(xy, centre, count)
    grade, factors, variance = series(levels), [1], 0
    for k in range(1, order + 1):
        wanted = (rho(xy[near], points) ** k).mean(axis=1)
        solved = np.linalg.solve((rho(xy[near], xy[near]) + nugget * np.eye(len(near))) ** k, wanted)
        factors.append(solved @ hermite(k, scores[near]))
        within = (rho(points, points) ** k).mean() if len(points) > 1 else 1
        variance += grade[k] ** 2 * (within - solved @ wanted)
    above = (levels > cutoff).astype(float)
    return (np.dot(grade, factors), variance, np.dot(series(above), factors),
            np.dot(series(levels * above), factors))
