"""The cell process and stratified points."""

import numpy as np
from counts import binomial
from harness import Sample, holds, main


def cell_counts(s, columns, rows):
    cell = (s.sim * rows + s.y * rows // 1) * columns + s.x * columns // 1
    return np.bincount(cell.astype(int), minlength=len(s.n) * columns * rows)


def test_cell_moments():
    """The factorial moments of a cell's count are 1, 1 and N - 2, and cells are independent."""
    for seed, (option, most) in enumerate([("", 10), ("--nmax 3", 3)], 1):
        s = Sample(f"rcell --nx 400 --ny 500 {option} -w unit -s {seed}")
        n = cell_counts(s, 400, 500)
        assert set(n) == {0, 1, most}
        holds(lambda mean, most: [n - mean, n * (n - 1) - mean**2, n * (n - 1) * (n - 2) - (most - 2),
                                  (n == 0) - 1 / most, n[1:] * n[:-1] - mean**2], mean=1, most=most)


def test_cell_k_function():
    """K(r) = pi r^2, so the close pairs in the unit square are as many as for a Poisson process."""
    s = Sample("rcell --nx 6 -w unit -N 4000 -s 3")
    i, _, d = s.pairs(0.3)

    def residuals(rate):
        return [np.bincount(s.sim[i[d < r]], minlength=len(s.n)) - rate**2 * (np.pi * r**2 - 8 * r**3 / 3 + r**4 / 2)
                for r in (0.04, 0.1, 0.17, 0.3)]

    holds(residuals, rate=36)


def test_cells_are_clipped():
    s = Sample("rcell --dx 0.3 --dy 0.45 -w disc:1,-5,7 -N 2000 -s 4")
    holds(lambda area: [s.n - np.pi / area, s.total(s.x + 5), s.total(s.y - 7)], area=0.3 * 0.45)


def test_stratified():
    s = Sample("rstrat --nx 50 --ny 40 --k 7 -w unit -N 3 -s 5")
    assert (cell_counts(s, 50, 40) == 7).all()
    u, v = s.x * 50 % 1, s.y * 40 % 1
    holds(lambda half: [u - half, v - half, u * v - half**2, u[1:] * u[:-1] - half**2], half=0.5)


def test_stratified_is_clipped():
    """The triangle holds one cell, and half of two others."""
    s = Sample("rstrat --dx 1 --k 6 -w 'POLYGON((0 0,2 0,0 2))' -N 5000 -s 6")
    assert (s.total((s.x < 1) & (s.y < 1)) == 6).all()
    holds(lambda p: binomial(s.total(s.x > 1), 6, p) + binomial(s.total(s.y > 1), 6, p), p=0.5)


main(globals())
