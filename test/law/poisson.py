import os

import numpy as np
from counts import poisson
from harness import Sample, holds, main

DATA = os.path.join(os.path.dirname(__file__), "../../share/data")


def test_counts():
    s = Sample("rpoispp 4 -w 0,3,-1,1 -N 4000 -s 1")
    left, low = s.total(s.x < 1), s.total((s.x >= 1) & (s.y < 0))
    holds(lambda rate: poisson(s.n, 6 * rate) + poisson(left, 2 * rate) + [left * low - 4 * rate**2], rate=4)


def test_large_pattern_is_uniform_in_random_order():
    s = Sample("rpoispp 3e5 -w unit -s 2")
    holds(lambda half: [s.x - half, s.y - half, s.x * s.y - half**2, s.x[1:] * s.x[:-1] - half**2,
                        s.x[16:] * s.y[:-16] - half**2, s.x[:4000] - half], half=0.5)


def test_expression():
    s = Sample("rpoispp '60*exp(-a*x)*(1+y)' -D a=3 -w unit -N 5000 -s 3")

    def residuals(top, a):
        mass = top * (1 - np.exp(-a)) / a
        return poisson(s.n, 1.5 * mass) + [s.total(s.y) - mass * 5 / 6,
                                           s.total(s.x) - 1.5 * top * (1 - (1 + a) * np.exp(-a)) / a**2]

    holds(residuals, top=60, a=3)


def test_narrow_peak():
    s = Sample("rpoispp '10+1e8*exp(-((x-.5)^2+(y-.5)^2)/(2*.0005^2))' -w unit -N 500 -s 4")
    holds(lambda sd: poisson(s.n, 10 + 1e8 * 2 * np.pi * sd**2), sd=0.0005)


def test_disc():
    s = Sample("rpoispp 5 -w disc:2,10,-3 -N 2000 -s 5")
    squared = (s.x - 10) ** 2 + (s.y + 3) ** 2
    holds(lambda r: poisson(s.n, 5 * np.pi * r**2) + [squared - r**2 / 2, s.x - 10], r=2)
    s = Sample("rpoispp '30*sqrt(1-x^2-y^2)' -w disc:1 -N 1000 -s 6")
    holds(lambda height: poisson(s.n, height * 2 * np.pi / 3), height=30)


def test_polygon_with_hole():
    """A triangle of area 18 and centroid (2, 2), less a unit square centred on (1.5, 1.5)."""
    window = "-w 'POLYGON((0 0,6 0,0 6),(1 1,2 1,2 2,1 2))'"
    s = Sample(f"rpoispp 3 {window} -N 2000 -s 7")
    assert (s.x + s.y <= 6).all() and not ((abs(s.x - 1.5) < 0.5) & (abs(s.y - 1.5) < 0.5)).any()
    holds(lambda rate: poisson(s.n, 17 * rate) + [s.total(s.x) - 34.5 * rate, s.total(s.y) - 34.5 * rate], rate=3)
    s = Sample(f"rpoispp 'x*y' {window} -N 2000 -s 8")
    holds(lambda side: poisson(s.n, side**4 / 24 - 2.25), side=6)


def test_real_boundary():
    s = Sample(f"rpoispp 2e4 -w {DATA}/norway.geojson -q -s 9")
    assert abs(s.n[0] - 2e4 * 85.5955) < 4 * np.sqrt(2e4 * 85.5955)


def test_image():
    grid = b"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 2\nNODATA_value -1\n1 -1 3\n0 5 2\n"
    s = Sample("rpoispp @/dev/fd/3 -N 3000 -s 10 3<&0 </dev/null", grid)
    pixel = (s.x // 2 + 3 * (s.y // 2)).astype(int)
    assert not np.isin(pixel, [0, 4]).any()
    holds(lambda area: [r for p, value in {1: 5, 2: 2, 3: 1, 5: 3}.items()
                        for r in poisson(s.total(pixel == p), area * value)], area=4)


def test_like():
    s = Sample("rpoispp --like -w square:2 -N 4000 -s 11", b"x,y\n" + b"1,1\n" * 12)
    holds(lambda n: poisson(s.n, n), n=12)


def test_box():
    s = Sample("rpoispp 2 -w 0,1,0,2,-1,2 -N 3000 -s 12")
    holds(lambda rate: poisson(s.n, 6 * rate) + poisson(s.total(s.z < 0), 2 * rate), rate=2)
    s = Sample("rpoispp '8*z*x4' -w 0,1,0,1,0,1,1,3 -N 3000 -s 13")
    holds(lambda rate: poisson(s.n, 2 * rate) + [s.total(s.z) - rate * 4 / 3, s.total(s.x4) - rate * 13 / 3], rate=8)


def test_types():
    for seed, fields in enumerate(["'30*x,8'", "'ifelse(m==1,30*x,8)' --types 1,2"], 14):
        s = Sample(f"rmpoispp {fields} -w unit -N 4000 -s {seed}")
        first, second = s.total(s.type == 1), s.total(s.type == 2)
        holds(lambda a, b: poisson(first, a / 2) + poisson(second, b) + [
            first * second - a * b / 2, s.total(s.x * (s.type == 1)) - a / 3, s.total(s.x * (s.type == 2)) - b / 2,
            s.type[:-1] * s.type[1:] - ((a / 2 + 2 * b) / (a / 2 + b)) ** 2], a=30, b=8)


def test_types_like():
    s = Sample("rmpoispp --like --column kind -w square:2 -N 6000 -s 16", b"x,y,kind\n" + b"1,1,7\n" * 9 + b"1,1,3\n" * 5)
    holds(lambda a, b: poisson(s.total(s.type == 7), a) + poisson(s.total(s.type == 3), b), a=9, b=5)


main(globals())
