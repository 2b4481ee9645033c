"""Fixed numbers of independent points."""

import numpy as np
from counts import binomial
from harness import Sample, holds, main

HOLED = "-w 'POLYGON((0 0,6 0,0 6),(1 1,2 1,2 2,1 2))'"  # of area 17


def grid(values, size=1):
    """An ESRI grid with its lower left at the origin. Rows are from the top, and -1 is missing."""
    head = f"ncols {len(values[0])}\nnrows {len(values)}\nxllcorner 0\nyllcorner 0\ncellsize {size}\nNODATA_value -1\n"
    return (head + "".join(" ".join(map(str, row)) + "\n" for row in values)).encode()


def test_uniform():
    s = Sample(f"runifpoint 20 {HOLED} -N 3000 -s 1")
    assert (s.n == 20).all() and (s.x + s.y <= 6).all()
    holds(lambda area: binomial(s.total(s.x > 2), 20, 8 / area) + [s.x - 34.5 / area, s.y - 34.5 / area], area=17)
    s = Sample("runifpoint 50001 -w disc:2,500000,6000000 -s 2")
    assert s.n[0] == 50001
    holds(lambda r: [(s.x - 5e5) ** 2 + (s.y - 6e6) ** 2 - r**2 / 2, s.x - 5e5], r=2)


def test_uniform_in_a_box():
    s = Sample("runifpoint 3e4 -w 0,1,0,2,0,3,0,4,0,5 -s 3")
    axes = np.array([s.x, s.y / 2, s.z / 3, s.x4 / 4, s.x5 / 5])
    holds(lambda half: list(axes - half) + list(axes * np.roll(axes, 1, 0) - half**2), half=0.5)


def test_density():
    s = Sample("rpoint 10 'x^2+y^2' -w unit -N 6000 -s 4")
    assert (s.n == 10).all()
    holds(lambda mean, left: [s.x - mean, s.x[::10] - mean, s.x[9::10] - mean, s.x * s.y - 3 / 8]
          + binomial(s.total(s.x < 0.5), 10, left), mean=5 / 8, left=5 / 16)


def test_density_in_a_box():
    s = Sample("rpoint 3e4 'z*exp(-2*x4)' -w 0,1,0,1,0,1,0,20 -s 5")
    holds(lambda z, rate: [s.x - 0.5, s.z - z, s.x4 - 1 / rate, s.z * s.x4 - z / rate], z=2 / 3, rate=2)


def test_narrow_peak():
    s = Sample("rpoint 4e4 'exp(-((x-.3)^2+(y-.6)^2)/(2*1e-5^2))' -w unit -s 6")
    holds(lambda sd: [(s.x - 0.3) ** 2 - sd**2, (s.y - 0.6) ** 2 - sd**2, s.x - 0.3], sd=1e-5)


def test_image_nearly_all_missing():
    values = np.full((300, 300), -1)
    values[299 - 17, 211], values[299 - 140, 3] = 3, 1
    s = Sample("rpoint 20001 @/dev/fd/3 -w square:300 -q -s 7 3<&0", grid(values))
    pixel = s.x // 1 * 1000 + s.y // 1
    assert s.n[0] == 20001 and set(pixel) == {211017, 3140}
    holds(lambda p, half: [(pixel == 211017) - p, s.x % 1 - half, s.y % 1 - half], p=0.75, half=0.5)


def test_image_coarser_than_the_polygon():
    """The triangle has areas 6 and 2 in two pixels, with centroids at x = 35/9 and 17/3."""
    s = Sample("rpoint 4e4 @/dev/fd/3 -w 'POLYGON((3 0,7 0,3 4))' -s 8 3<&0", grid([[1, 4]], 5))
    assert s.n[0] == 4e4 and (s.x >= 3).all() and (s.x + s.y <= 7).all()
    holds(lambda p: [(s.x > 5) - p, s.x - (1 - p) * 35 / 9 - p * 17 / 3], p=8 / 14)


def given_type(s, flat, sloped):
    """Type 1 is uniform, and type 2 has a density in proportion to x."""
    return [s.x[s.type == 1] - flat, s.x[s.type == 2] - sloped]


def test_model_i():
    s = Sample("rmpoint 12 'ifelse(m==1,1,x)' --types 1,2 -w unit -N 6000 -s 9")
    assert (s.n == 12).all()
    holds(lambda p, flat, sloped: binomial(s.total(s.type == 2), 12, p) + [(s.type[::12] == 2) - p]
          + given_type(s, flat, sloped), p=1 / 3, flat=1 / 2, sloped=2 / 3)


def test_model_ii():
    s = Sample("rmpoint 12 1000,x,1 --ptypes 1,3,0 -w unit -N 6000 -s 10")
    assert (s.n == 12).all() and (s.type < 3).all()
    holds(lambda p, flat, sloped: binomial(s.total(s.type == 2), 12, p) + [(s.type[11::12] == 2) - p]
          + given_type(s, flat, sloped), p=3 / 4, flat=1 / 2, sloped=2 / 3)


def test_model_iii():
    s = Sample("rmpoint 3,2,0 1,x,0 -w unit -N 20000 -s 11")
    second = (s.type == 2).reshape(-1, 5)
    assert (second.sum(1) == 2).all() and (s.type < 3).all()
    holds(lambda p, flat, sloped: list(second.T - p) + [second[:, 0] * second[:, 1] - 1 / 10]
          + given_type(s, flat, sloped), p=2 / 5, flat=1 / 2, sloped=2 / 3)


def test_model_iii_is_mixed_across_blocks():
    """The count of a type among the first rows is hypergeometric."""
    s = Sample("rmpoint 3000,6000 -w unit -N 150 -s 12")
    first = (s.type == 1).reshape(150, 9000)
    assert (first.sum(1) == 3000).all()

    def residuals(p):
        found = [(first[:, 1:] * first[:, :-1]).mean(1) - p * (9000 * p - 1) / 8999]
        for rows in 100, 4096, 8192:
            count = first[:, :rows].sum(1) - rows * p
            found += [count, count**2 - rows * p * (1 - p) * (9000 - rows) / 8999]
        return found

    holds(residuals, p=1 / 3)


main(globals())
