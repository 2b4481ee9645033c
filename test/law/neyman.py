"""rgausspoisson, rneymanscott, and the random draws of expressions."""

import json

import numpy as np
from harness import Sample, holds, main, table_of
from moments import Many, close_pairs


def test_gauss_poisson():
    s = Many("rgausspoisson 8 0.2 0.6 -w unit -s 1", 30000)
    below, above = close_pairs(s, [0.2 - 1e-8, 0.2 + 1e-8])
    rim = s.total(s.x < 0.05) * 20
    holds(lambda kappa, p2: [s.n - kappa * (1 + p2), rim - kappa * (1 + p2), above - below - 2 * kappa * p2,
                             below - (kappa * (1 + p2)) ** 2 * np.pi * 0.04], kappa=8, p2=0.6)


def test_thomas_by_expressions():
    s = Sample("rneymanscott 10 --mu 3 --dx 'rnorm(0, 0.03)' --dy 'rnorm(sd = 0.03)' --expand 0.15 -w unit -N 6000 -s 2")
    radii = [0.02, 0.05]
    pairs = close_pairs(s, radii)
    holds(lambda mu, sd: [s.n - 10 * mu] + [found - 10 * mu**2 * (10 * np.pi * r * r - np.expm1(-r * r / (4 * sd * sd)))
                                            for r, found in zip(radii, pairs)], mu=3, sd=0.03)


def test_mu_is_taken_at_the_offspring():
    s = Sample("rneymanscott 20 --mu '4*x^2' --dx 0.5 --dy 0 --expand 0.5 -w unit -N 2000 -s 3")
    holds(lambda top: [s.n - 20 * top / 3, s.total(s.x) - 5 * top], top=4)


def test_the_other_expressions_see_the_parent():
    s = Sample("rneymanscott 20 --size 'ifelse(x < 0.25, 0, 3)' --dx 0.5 --dy 0 --mark x --expand 0.5 -w unit -N 3000 -s 4")
    assert np.allclose(s.mark + 0.5, s.x) and (s.n % 3 == 0).all()
    holds(lambda size: s.n - 5 * size, size=3)


def test_a_cluster_shares_its_radius():
    s = Sample("rneymanscott 0.01 --size 2 --radius 'sample(c(1, 3))' --expand 3 --save-parents parents.bin"
               " -w square:2000 -s 5")
    parents, row = Sample("cat parents.bin #"), s.parent.astype(int) - 1
    squared = (s.x - parents.x[row]) ** 2 + (s.y - parents.y[row]) ** 2
    products = (squared[1:] * squared[:-1])[row[1:] == row[:-1]]
    holds(lambda big: products - (1 + big**4) / 8, big=3)


def test_draws():
    laws = {  # each with its parameters, mean and variance
        "runif(2, 5)": (dict(a=2, b=5), lambda a, b: ((a + b) / 2, (b - a) ** 2 / 12)),
        "rnorm(sd = 2, 3)": (dict(mean=3, sd=2), lambda mean, sd: (mean, sd**2)),
        "rexp(4)": (dict(rate=4), lambda rate: (1 / rate, rate**-2)),
        "rgamma(0.7, 2)": (dict(shape=0.7, rate=2), lambda shape, rate: (shape / rate, shape / rate**2)),
        "rgamma(3, scale = 2)": (dict(shape=3, scale=2), lambda shape, scale: (shape * scale, shape * scale**2)),
        "rpois(3)": (dict(mean=3), lambda mean: (mean, mean)),
        "rbinom(40, 0.3)": (dict(n=40, p=0.3), lambda n, p: (n * p, n * p * (1 - p))),
        "sample(6)": (dict(n=6), lambda n: ((n + 1) / 2, (n * n - 1) / 12)),
        "sample(-1:4)": (dict(b=4), lambda b: ((b - 1) / 2, ((b + 2) ** 2 - 1) / 12)),
        "sample(0:2, prob = c(7, 3, 0))": (dict(p=0.3), lambda p: (p, p * (1 - p))),
        'sample(c("a", "b"), c(1, 3)) == "a"': (dict(p=0.25), lambda p: (p, p * (1 - p))),
        "rpois(rgamma(2))": (dict(shape=2), lambda shape: (shape, 2 * shape)),
        "runif() - runif()": (dict(variance=1 / 6), lambda variance: (0, variance)),
    }
    marks = " ".join(f"--mark 'm{i}={text}'" for i, text in enumerate(laws))
    s = Sample(f"rneymanscott 1e4 --size 10 --radius 0 {marks} -w unit -s 6")
    for i, (parameters, moments) in enumerate(laws.values()):
        def residuals(**given):
            mean, variance = moments(**given)
            return [s.columns[f"m{i}"] - mean, (s.columns[f"m{i}"] - mean) ** 2 - variance]

        holds(residuals, **parameters)


def test_clipped_to_a_detailed_coast():
    """A window under a jagged graph, with a distant islet that makes its raster coarse."""
    rng = np.random.default_rng(3)
    at, height = np.linspace(0, 1, 6000), 0.5 + np.cumsum(rng.normal(0, 0.002, 6000))
    ring = [[1, -1], *zip(at[::-1], height[::-1]), [0, -1], [1, -1]]
    islet = [[9, 9], [9.1, 9], [9, 9.1], [9, 9]]
    with open("coast.json", "w") as file:
        json.dump({"type": "MultiPolygon", "coordinates": [[ring], [islet]]}, file)
    x = rng.random(40000)
    above = rng.normal(0, 0.01, len(x))
    y = np.interp(x, at, height) + above
    table = table_of(x, y)
    s = Sample("rneymanscott --parents - --size 1 --radius 0 -w coast.json -s 1", table)
    assert np.array_equal(s.x, x[above < 0])


main(globals())
