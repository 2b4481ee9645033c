"""Independent points on lines, in tiles and on the sphere."""

import json
import os

import numpy as np
from counts import binomial, poisson
from harness import Sample, holds, main

SAMPLES = os.path.join(os.path.dirname(__file__), "../samples")
STREETS = f"--on-lines {SAMPLES}/streets.geojson"  # main: 500 aslant, 200 level; lane: 300 upright, 100 level
PARISHES = f"--per-tile -q {SAMPLES}/parishes.geojson"  # areas 15, 1, 4 and 4, in units of 100 by 100
RADIUS = 6371.0072
GLOBE = "--geographic -w -180,180,-90,90"


def features(kind, *coordinates):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, "geometry": {"type": kind, "coordinates": c}} for c in coordinates]}).encode()


def street(s):
    """Which of the four straight pieces each point is on."""
    on = np.array([abs(4 * s.x - 3 * s.y) < 1e-10, (s.y == 400) & (s.x >= 100) & (s.x <= 300),
                   (s.x == 500) & (s.y <= 300), (s.y == 0) & (s.x >= 600) & (s.x <= 700)])
    assert (on.sum(0) == 1).all()
    return on


def test_poisson_on_lines():
    s = Sample(f"rpoispp 0.02 {STREETS} -N 2000 -s 1")
    holds(lambda rate: [r for on, length in zip(street(s), (500, 200, 300, 100))
                        for r in poisson(s.total(on), rate * length)], rate=0.02)


def test_field_on_lines():
    s = Sample(f"rpoispp 'traffic*x/2e4' {STREETS} -N 6000 -s 2")
    on = street(s)
    holds(lambda main, lane: [s.x[on[0]] - 200] + [
        r for here, mean in zip(on, (main * 500 * 150, main * 200 * 200, lane * 300 * 500, lane * 100 * 650))
        for r in poisson(s.total(here), mean / 2e4)], main=4, lane=1)


def test_fixed_on_lines():
    s = Sample(f"runifpoint 11 {STREETS} -N 4000 -s 3")
    assert (s.n == 11).all()
    holds(lambda total: [r for on, length in zip(street(s), (500, 200, 300, 100))
                         for r in binomial(s.total(on), 11, length / total)], total=1100)


def test_types_on_lines():
    s = Sample(f"rmpoispp '0.01,0.02*(class==\"lane\")' {STREETS} -N 3000 -s 4")
    assert (s.x[s.type == 2] >= 500).all()
    holds(lambda a, b: poisson(s.total(s.type == 1), 1100 * a) + poisson(s.total(s.type == 2), 400 * b), a=0.01, b=0.02)
    s = Sample(f"rmpoint 7,9 1,traffic {STREETS} -N 3000 -s 5")
    assert (s.total(s.type == 1) == 7).all() and (s.n == 16).all()
    holds(lambda a, b: binomial(s.total((s.x < 500) & (s.type == 1)), 7, a)
          + binomial(s.total((s.x < 500) & (s.type == 2)), 9, b), a=7 / 11, b=28 / 32)


def test_lines_are_clipped():
    s = Sample("rpoispp 2 --on-lines -w disc:5 -N 2000 -s 6", b"x0,y0,x1,y1\n-9,3,9,3\n7,7,8,8\n")
    assert (abs(s.x) <= 4).all()
    holds(lambda length: poisson(s.n, 2 * length), length=8)


def test_counts_per_tile():
    s = Sample(f"runifpoint population/1000 {PARISHES} -N 2500 -s 7")
    for tile, count in enumerate((12, 3, 0, 7), 1):
        assert (s.total(s.tile == tile) == count).all()
    assert (((abs(s.x - 150) < 50) & (abs(s.y - 150) < 50)) == (s.tile == 2)).all()
    holds(lambda x, far, share: [s.x[s.tile == 1] - x, (s.tile[::22] == 1) - 12 / 22, (s.tile[:-1] == 4) - share]
          + binomial(s.total((s.tile == 4) & (s.y > 150)), 7, far), x=3050 / 15, far=3 / 4, share=7 / 22)


def test_poisson_per_tile():
    s = Sample(f"rpoispp population/5e7 {PARISHES} -N 1500 -s 8")
    counts = [s.total(s.tile == tile) for tile in (1, 2, 4)]
    assert not (s.tile == 3).any()
    holds(lambda k: poisson(counts[0], 15 * 12400 * k) + poisson(counts[1], 2600 * k) + poisson(counts[2], 4 * 7000 * k)
          + [counts[0] * counts[2] - 15 * 12400 * 4 * 7000 * k**2], k=1e4 / 5e7)


def test_density_and_types_per_tile():
    s = Sample(f"rmpoint 6,0,0,0 x {PARISHES} --types 1,2,3,4 -N 2500 -s 9")
    assert all((s.total(s.tile == tile) == 6).all() for tile in (1, 2, 3, 4))
    holds(lambda x: s.x[s.tile == 2] - x, x=1400 / 9)
    for seed, (rest, p) in enumerate([("1,tile", 2 / 3), ("1,tile --ptypes 3,2", 2 / 5)], 10):
        s = Sample(f"rmpoint '12*(tile==2)+(tile==4)' {rest} {PARISHES} -N 3500 -s {seed}")
        assert (s.total(s.tile == 2) == 12).all() and (s.n == 13).all()
        holds(lambda p: binomial(s.total((s.tile == 2) & (s.type == 2)), 12, p), p=p)


def test_tiles_are_clipped():
    s = Sample(f"rpoispp 1e-3 {PARISHES} -w 150,450,0,150 -N 800 -s 12")
    holds(lambda rate: [r for tile, area in ((1, 35000), (2, 2500), (3, 7500))
                        for r in poisson(s.total(s.tile == tile), rate * area)], rate=1e-3)


def height(s):
    """By Archimedes, this is uniform."""
    return np.sin(np.radians(s.y))


def test_globe():
    s = Sample(f"runifpoint 1e5 {GLOBE} -s 13")
    holds(lambda third, half: [height(s), height(s) ** 2 - third, abs(s.x) - 180 * half, (abs(s.y) > 30) - half,
                               (s.y > 85) - (1 - np.sin(np.radians(85))) / 2], third=1 / 3, half=1 / 2)
    s = Sample(f"rpoispp 4e-8 {GLOBE} -N 2000 -s 14")
    holds(lambda radius: poisson(s.n, 4e-8 * 4 * np.pi * radius**2), radius=RADIUS)


def test_split_at_the_meridian():
    parts = [[[[w, 60], [e, 60], [e, 90], [w, 90], [w, 60]]] for w, e in ((150, 180), (-180, -170))]
    s = Sample("rpoispp 1e-5 --geographic -N 1500 -s 15", features("MultiPolygon", parts))
    cap = 2 * np.pi * RADIUS**2 * (1 - np.sqrt(0.75))
    assert ((s.x >= 150) | (s.x <= -170)).all()
    holds(lambda rate: poisson(s.total(s.x > 0), rate * cap / 12) + poisson(s.total(s.x < 0), rate * cap / 36)
          + [height(s) - (1 + np.sqrt(0.75)) / 2], rate=1e-5)


def test_slanted_edge_on_the_sphere():
    """The triangle's area is the integral of (pi/2 - t) cos t, which is 1."""
    triangle = [[[0, 0], [90, 0], [0, -90], [0, 0]]]
    s = Sample("rpoispp 5e-7 --geographic --per-tile -N 1500 -s 16", features("Polygon", triangle))
    holds(lambda rate: poisson(s.n, rate * RADIUS**2) + [height(s) + np.pi / 8], rate=5e-7)
    for seed, window in enumerate(["'POLYGON((0 0,90 0,0 -90))'", "disc:40,0,-45"], 17):
        s = Sample(f"rpoispp --like --geographic -w {window} -N 2500 -s {seed}", b"x,y\n" + b"9,-30\n" * 30)
        holds(lambda n: poisson(s.n, n), n=30)


def test_density_on_the_sphere():
    s = Sample(f"rpoint 4e4 'pmax(sin(y*pi/180),0)' {GLOBE} -s 19")
    holds(lambda mean: height(s) - mean, mean=2 / 3)


def test_lines_on_the_sphere():
    """A parallel, a meridian, and the diagonal, whose length is a complete elliptic integral."""
    lines = features("LineString", [[-90, 60], [-10, 60]], [[-100, 0], [-100, 90]], [[0, 0], [90, 90]])
    s = Sample("rpoispp 1e-3 --geographic --on-lines -N 1500 -s 20", lines)
    holds(lambda rate: poisson(s.total(s.y == 60), rate * RADIUS * np.radians(40))
          + poisson(s.total(s.x == -100), rate * RADIUS * np.pi / 2) + [s.y[s.x == -100] - 45]
          + poisson(s.total(s.x > 0), rate * RADIUS * 1.9100988945), rate=1e-3)


main(globals())
