import io

import numpy as np
from harness import Sample, holds, main, run

CUBE = "-w 0,1,0,1,0,1"
TWO_SIZES = "'sample(c(1, 1.4))'"


def packed(options, period=None):
    """The centres and radii as printed, once every pair is seen not to overlap."""
    rows = np.loadtxt(io.BytesIO(run(f"rpack {options} -f csv")), delimiter=",", skiprows=1)
    rows = rows[np.argsort(rows[:, 0])]
    p, r = rows[:, :-1], rows[:, -1]
    for lag in range(1, len(r)):  # partners in the order of x, until all are out of reach
        d = abs(np.roll(p, -lag, 0) - p)
        d = d if period is None else np.minimum(d, period - d)
        assert np.all(np.sqrt((d**2).sum(1)) > r + np.roll(r, -lag))
        if d[:, 0].min() > 2 * r.max():
            break
    return p, r


def clear_of(ring, p, r):
    for a, b in zip(np.array(ring, float), np.roll(ring, -1, 0)):
        foot = a + np.clip((p - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)[:, None] * (b - a)
        assert np.all(np.hypot(*(p - foot).T) > r)


def test_dense_spheres():
    p, r = packed(f"1 --n 500 --fraction 0.62 --periodic {CUBE} -s 1", 1)
    assert len(r) == 500 and np.isclose(4 / 3 * np.pi * (r**3).sum(), 0.62) and 0 <= p.min() and p.max() < 1
    p, r = packed("'runif(1, 3)' --n 500 --fraction 0.57 -w 0,1,0,2,-3,0 -s 2")
    assert np.all(p - r[:, None] > [0, 0, -3]) and np.all(p + r[:, None] < [1, 2, 0])


def test_dense_discs_far_from_the_origin():
    p, r = packed(f"{TWO_SIZES} --n 17000 --fraction 0.8 -w 500000,500010,7000000,7000001 -s 3")
    assert np.isclose(np.pi * (r**2).sum(), 8) and np.isclose(r.max() / r.min(), 1.4)
    assert np.all(p - r[:, None] > [5e5, 7e6]) and np.all(p + r[:, None] < [500010, 7000001])


def test_sizes_that_differ_widely():
    p, r = packed("'exp(rnorm(0, 1))' --n 1000 --fraction 0.85 --periodic -w unit -s 4", 1)
    assert r.max() > 200 * r.min()


def test_round_and_concave_windows():
    p, r = packed(f"{TWO_SIZES} --n 600 --fraction 0.8 -w disc:2,1,1 -s 5")
    assert np.all(np.hypot(*(p - 1).T) + r < 2)
    run("ppimage 'ifelse(x > 1 & y > 1, NA, 1)' -w square:2 --dim 16 -q -o ell.asc")
    for window in "ell.asc", "'POLYGON((0 0,2 0,2 1,1 1,1 2,0 2,0 0))'":
        p, r = packed(f"{TWO_SIZES} --n 800 --fraction 0.8 -w {window} -s 6")
        assert p.min() > 0 and p.max() < 2 and np.all(p.min(1) < 1) and np.isclose(np.pi * (r**2).sum(), 2.4)
        clear_of([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], p, r)


def test_an_overfull_island_is_relieved():
    """The small square holds one disc, and random addition often leaves it two."""
    s = Sample("rpack 0.07 --n 44 -N 60 -s 7 -w 'MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((2 0,2.23 0,2.23 .23,2 .23,2 0)))'")
    assert np.all(s.n == 44) and s.total(s.x > 2).max() == 1 and s.pairs(0.2)[2].min() > 0.14


def test_radii_keep_their_law():
    s = Sample("rpack 'runif(0.02, 0.06)' --n 135 --periodic -w unit -N 40 -s 8")
    holds(lambda a: [s.radius - 2 * a, s.radius**2 - 13 * a**2 / 3, s.radius[1:] * s.radius[:-1] - 4 * a**2], a=0.02)
    s = Sample("rpack 'runif(0.02, 0.2)' --fraction 0.1 --periodic -w unit -N 3000 -s 9")
    assert s.total(np.pi * s.radius**2).min() >= 0.1
    holds(lambda mean: s.total(s.radius - mean), mean=0.11)  # Wald's identity


def plain_addition(radii, dim, count):
    """Random sequential addition in the unit cube, in `count` replicates at once."""
    rng, p = np.random.default_rng(1), np.zeros((count, len(radii), dim))
    for k, r in enumerate(radii):
        left = np.arange(count)
        while left.size:
            p[left, k] = rng.uniform(r, 1 - r, (left.size, dim))
            left = left[(np.linalg.norm(p[left, :k] - p[left, k, None], axis=2) < radii[:k] + r).any(1)]
    return p


def test_sparse_packings_are_sequential_addition():
    def statistics(p):
        d = np.linalg.norm(p[:, :, None] - p[:, None], axis=3) + 9 * np.eye(p.shape[1])
        return np.array([d.min((1, 2)), d.min(2).mean(1), ((p - 0.5) ** 2).mean((1, 2))])

    for window, dim, radius in ("-w unit", 2, 0.08), (CUBE, 3, 0.13):
        s = Sample(f"rpack {radius} --n 10 {window} -N 2500 -s 10")
        ours = statistics(np.column_stack(list(s.columns.values())[:dim]).reshape(-1, 10, dim))
        holds(lambda r: list(ours - statistics(plain_addition(np.full(10, r), dim, 2500))), r=radius)


def test_the_largest_comes_first():
    """So it alone is uniform where it fits."""
    s = Sample("rpack 'runif(0.05, 0.13)' --n 8 -w unit -N 9000 -s 11")
    first = s.radius.reshape(-1, 8).argmax(1) + 8 * np.arange(9000)
    u = (s.x[first] - 0.5) / (1 - 2 * s.radius[first])
    holds(lambda side: [u, u**2 - side**2 / 12], side=1)


main(globals())
