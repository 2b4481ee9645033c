"""ppdensity, against sums over all the pairs and masses in closed form."""

import json
import math

import numpy as np
from harness import main, run

below = np.vectorize(lambda z: math.erfc(-z / math.sqrt(2)) / 2)


class Window:
    """A union of rectangles, turned about the origin and moved to UTM coordinates."""

    def __init__(self, rings, boxes, angle=0.0):
        self.boxes, self.origin = boxes, np.array([580000, 6740000])
        self.turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        self.option = "-w 'POLYGON(%s)'" % ",".join(
            "(%s)" % ",".join("%.17g %.17g" % tuple(v) for v in np.array(ring + ring[:1]) @ self.turn + self.origin) for ring in rings)

    def mass(self, points, sigma):
        x, y = ((points - self.origin) @ self.turn.T).T
        return sum((below((x1 - x) / sigma) - below((x0 - x) / sigma)) * (below((y1 - y) / sigma) - below((y0 - y) / sigma))
                   for x0, x1, y0, y1 in self.boxes)


OUTER = [(0, 0), (100, 0), (100, 60), (0, 60)]
BOX = Window([OUTER], [(0, 100, 0, 60)])
FRAME = Window([OUTER, [(20, 10), (20, 50), (97, 50), (97, 10)]],
               [(0, 100, 0, 10), (0, 100, 50, 60), (0, 20, 10, 50), (97, 100, 10, 50)], 0.5)


def pattern(command):
    text = run(command)
    return text, np.array([row[:2] for row in json.loads(text)["data"]])


def log_sums(places, points, weights, sigma, leave_out=False):
    exponent = -((places[:, None] - points) ** 2).sum(2) / (2 * sigma**2) + np.log(weights + 1e-320)
    exponent[:, weights == 0] = -np.inf
    if leave_out:
        np.fill_diagonal(exponent, -np.inf)
    return np.logaddexp.reduce(exponent, 1) - np.log(2 * np.pi * sigma**2)


def last_column(command, text):
    return np.array([row[-1] for row in json.loads(run(command, text))["data"]], float)


def image(command, text):
    """The record, and its pixels' values, centres and area."""
    record = json.loads(run(command, text))
    values = np.array(record["data"], float)[::-1]
    (x0, x1), (y0, y1) = record["xrange"], record["yrange"]
    x, y = ((np.arange(n) + 0.5) / n for n in values.shape[::-1])
    centres = np.stack(np.meshgrid(x0 + x * (x1 - x0), y0 + y * (y1 - y0)), -1).reshape(-1, 2)
    return record, values.ravel(), centres, (x1 - x0) * (y1 - y0) / values.size


def test_at_points():
    for window in BOX, FRAME:
        text, points = pattern(f"runifpoint 300 {window.option} -s 1")
        weights = points[:, 0] - 579900
        for sigma in 0.05, 0.4, 2, 15, 500:
            ours = last_column(f"ppdensity --at-points --sigma {sigma} --weights x-579900", text)
            wanted = np.exp(log_sums(points, points, weights / window.mass(points, sigma), sigma, True))
            np.testing.assert_allclose(ours, wanted, rtol=5e-4, atol=1e-300)


def test_at_points_in_a_disc_and_a_mask():
    centre = last_column("ppdensity --at-points --sigma 1 -w disc:1.5 -q -f json", b"x,y\n0,0\n0,0\n")
    np.testing.assert_allclose(centre, 1 / (2 * np.pi) / -np.expm1(-1.125), rtol=2e-4)
    with open("mask.asc", "w") as file:
        file.write("ncols 2\nnrows 2\nxllcorner 580000\nyllcorner 6740000\ncellsize 10\nNODATA_value -9\n1 -9\n1 1\n")
    text, points = pattern("runifpoint 100 -w mask.asc -s 2")
    mass = Window([], [(0, 20, 0, 10), (0, 10, 10, 20)]).mass(points, 2)
    np.testing.assert_allclose(last_column("ppdensity --at-points --sigma 2", text), np.exp(log_sums(points, points, 1 / mass, 2, True)), rtol=5e-4)


def test_pixels_are_means():
    text, points = pattern(f"runifpoint 50 {BOX.option} -s 3")
    for sigma, columns, rows in (0.01, 20, 12), (4, 20, 12), (9, 20, 12), (5, 100, 2), (300, 7, 5):
        _, ours, centres, area = image(f"ppdensity --sigma {sigma} --dim {columns},{rows}", text)
        offset, half = centres[:, None] - points, np.array([50 / columns, 30 / rows])
        shares = (below((offset + half) / sigma) - below((offset - half) / sigma)).prod(2)
        np.testing.assert_allclose(ours, shares @ (1 / BOX.mass(points, sigma)) / area, rtol=3e-4, atol=1e-7)


def test_image_in_a_polygon():
    text, points = pattern(f"runifpoint 200 {FRAME.option} -s 4")
    _, ours, centres, _ = image("ppdensity --sigma 6 --dim 200", text)
    some = np.flatnonzero(~np.isnan(ours))[::17]
    np.testing.assert_allclose(ours[some], np.exp(log_sums(centres[some], points, 1 / FRAME.mass(points, 6), 6)), rtol=0.01)


def test_integral_is_the_count():
    """In a triangle, the pixels on the diagonal are half inside."""
    text, _ = pattern("runifpoint 70 -w 'POLYGON((0 0,1 0,0 1,0 0))' -s 5")
    share = np.clip(15.5 - np.add.outer(np.arange(16), np.arange(16)), 0, 1).ravel()
    for sigma in 1e-4, 0.03, 0.2, 50:
        _, ours, _, area = image(f"ppdensity --sigma {sigma} --dim 16", text)
        assert (np.isnan(ours) == (share == 0)).all()
        np.testing.assert_allclose(np.nansum(ours * share) * area, 70, rtol=1e-10)


def test_risk():
    text, points = pattern(f"rmpoint 15,200 --types case,control {BOX.option} -s 6")
    case = np.array([row[2] == "case" for row in json.loads(text)["data"]])
    for sigma in 2, 10:
        sides = [side / side.sum() / BOX.mass(points, sigma) for side in (case, ~case)]
        wanted = np.subtract(*(log_sums(points, points, side, sigma, True) for side in sides))
        np.testing.assert_allclose(last_column(f"ppdensity --risk case --sigma {sigma} --at-points", text), wanted, atol=1e-3)
        _, ours, centres, _ = image(f"ppdensity --risk case --sigma {sigma} --dim 500,300", text)
        wanted = np.subtract(*(log_sums(centres[::97], points, side, sigma) for side in sides))
        np.testing.assert_allclose(ours[::97], wanted, atol=0.015)


def test_rules_for_sigma():
    for window, model in (BOX, "rthomas 0.002 3 15"), (FRAME, "rthomas 0.01 0.5 6"), (BOX, "rpoispp '(x-580000)^2/1e5'"):
        text, points = pattern(f"{model} {window.option} -s 7")
        scott = image("ppdensity --dim 4 -q", text)[0]["sigma"]
        np.testing.assert_allclose(scott, np.sqrt(points.std(0, ddof=1).prod()) * len(points) ** (-1 / 6))
        ours = image("ppdensity --sigma likelihood --dim 4 -q", text)[0]["sigma"]
        likelihood = [log_sums(points, points, 1 / window.mass(points, sigma), sigma, True).sum()
                      for sigma in (ours, ours * 1.02, ours / 1.02, *np.geomspace(0.1, 100, 12))]
        assert np.argmax(likelihood) == 0, (ours, likelihood)


main(globals())
