"""ppstat, against brute force and against theory."""

import itertools
import json
import os
import shlex
import subprocess

import numpy as np
from harness import Sample, holds, main, run

HOLED = "POLYGON((0 0,4 0,4 3,2.5 1.75,1 3,0 2,0 0),(1 0.5,1 1.25,2 1,1 0.5))"
NORWAY = os.path.join(os.path.dirname(__file__), "../../share/data/norway.geojson")


def table(command, stdin=b""):
    lines = subprocess.check_output(shlex.split(command), input=stdin).replace(b"NA", b"nan").splitlines()
    return np.array([line.split(b",") for line in lines[1:]], float).T


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


class Polygon:
    """Rings of vertices, with each thing that a correction needs done the slow way."""

    def __init__(self, spec, *rings):
        self.spec = spec
        self.a = np.vstack(rings).astype(float)
        self.b = np.vstack([np.roll(ring, -1, 0) for ring in rings]).astype(float)
        self.area = cross(self.a, self.b).sum() / 2

    def inside(self, p):
        a, b = self.a - p[..., None, :], self.b - p[..., None, :]
        return np.arctan2(cross(a, b), (a * b).sum(-1)).sum(-1) > np.pi

    def clearance(self, p):
        a, edge = self.a - p[:, None], self.b - self.a
        along = np.clip(-(a * edge).sum(-1) / (edge**2).sum(-1), 0, 1)
        return np.linalg.norm(a + along[..., None] * edge, axis=-1).min(1)

    def circle(self, p, r):
        """Cuts the circle at every edge's line, and tests the middle of each arc."""
        edge = self.b - self.a
        normal = np.arctan2(-edge[:, 0], edge[:, 1])
        half = np.arccos(np.clip(cross(self.a - p, edge) / np.hypot(*edge.T) / r[:, None], -1, 1))
        cuts = np.sort(np.hstack([normal + half, normal - half]) % (2 * np.pi))
        arcs = np.diff(cuts, append=cuts[:, :1] + 2 * np.pi)
        middle = cuts + arcs / 2
        inside = self.inside(p + r[:, None, None] * np.stack([np.cos(middle), np.sin(middle)], -1))
        return (arcs * inside).sum(1) / (2 * np.pi)

    def overlap(self, shifts):
        """Green's theorem, over the parts of each boundary that lie in the other."""
        area = 0
        for sign in 1, -1:
            h = (sign * shifts + sign * np.array([1e-11, 2e-11]))[:, None, None]
            a, edge = self.a[:, None], self.b - self.a
            with np.errstate(divide="ignore", invalid="ignore"):
                cuts = cross(self.a + h - a, edge) / cross(edge[:, None], edge)
            cuts = np.sort(np.clip(np.nan_to_num(cuts), 0, 1))
            parts = np.diff(cuts, prepend=0, append=1)
            middle = a + (np.cumsum(parts, -1) - parts / 2)[..., None] * edge[:, None]
            length = (parts * self.inside(middle - h)).sum(-1)
            area += (length * cross(self.a - h[:, 0] / 2, edge)).sum(-1) / 2
        return area / self.area


class Disc:
    spec, area, centre = "disc:2,5,-1", 4 * np.pi, np.array([5, -1])

    def clearance(self, p):
        return 2 - np.hypot(*(p - self.centre).T)

    def circle(self, p, r):
        offset = np.hypot(*(p - self.centre))
        return np.arccos(np.clip((r**2 + offset**2 - 4) / (2 * r * offset), -1, 1)) / np.pi

    def overlap(self, shifts):
        angle = 2 * np.arccos(np.hypot(*shifts.T) / 4)
        return (angle - np.sin(angle)) / np.pi


def windows():
    with open("mask.asc", "w") as file:
        file.write("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1.5\nNODATA_value 9\n1 9 1\n1 1 1\n")
    return [
        Polygon("-1,3,2,5", [(-1, 2), (3, 2), (3, 5), (-1, 5)]),
        Disc(),
        Polygon(HOLED, [(0, 0), (4, 0), (4, 3), (2.5, 1.75), (1, 3), (0, 2)], [(1, 0.5), (1, 1.25), (2, 1)]),
        Polygon("mask.asc", [(0, 0), (4.5, 0), (4.5, 3), (3, 3), (3, 1.5), (1.5, 1.5), (1.5, 3), (0, 3)]),
    ]


class Pattern:
    """Points of two types, with a few that coincide."""

    def __init__(self, window, count):
        self.window = window
        record = json.loads(run(f"runifpoint {count} -w '{window.spec}' -s 1"))
        record["data"] += record["data"][:3]
        self.points = np.array(record["data"])
        self.types = np.array(["a", "b", "b", "a", "b"])[np.arange(len(self.points)) % 5]
        record["columns"].append("type")
        record["data"] = [[*p, t] for p, t in zip(self.points.tolist(), self.types)]
        self.text = json.dumps(record).encode()

    def cases(self):
        """Options, the points to measure from and to, and the distances between them."""
        every, a, b = np.full(len(self.points), True), self.types == "a", self.types == "b"
        distance = np.linalg.norm(self.points[:, None] - self.points, axis=-1)
        np.fill_diagonal(distance, np.inf)
        for options, i, j in ("", every, every), ("--from a --to b", a, b), ("--from b --to b", b, b), ("--from a", a, every):
            yield options, i, j, distance[i][:, j]

    def weights(self, correction):
        p, count = self.points, len(self.points)
        shifts = p - p[:, None]
        if correction == "isotropic":
            share = np.array([self.window.circle(p[i], np.linalg.norm(shifts[i], axis=1) + 1e-12) for i in range(count)])
        elif correction == "translate":
            share = self.window.overlap(shifts.reshape(count**2, -1)).reshape(count, count)
        else:
            share = np.ones((count, count))
        return 1 / np.maximum(share, 0.01)

    def check(self, options, twin, tolerance):
        r, ours, _ = table(f"ppstat -q {options}", self.text)
        np.testing.assert_allclose(ours, twin(r), rtol=tolerance, atol=tolerance, err_msg=f"{options} in {self.window.spec}")


def test_pairs():
    for window in windows():
        pattern = Pattern(window, 25)
        for correction in "isotropic", "translate", "none":
            weights = pattern.weights(correction)
            tabulated = correction == "translate" and window.spec in (HOLED, "mask.asc")
            tolerance = 1e-3 if tabulated else 1e-9
            for options, i, j, d in pattern.cases():
                w = weights[i][:, j] * window.area / (i.sum() * (j.sum() - np.array_equal(i, j)))
                h = 0.15 / np.sqrt(j.sum() / window.area)

                def k(r):
                    return np.array([w[d <= s].sum() for s in r])

                def pcf(r, h=h):
                    return [(w * np.maximum(1 - ((s - d) / h) ** 2, 0)).sum() * 0.75 / h / (2 * np.pi * s) for s in r]

                options += f" --correction {correction}"
                pattern.check(f"K {options}", k, tolerance)
                pattern.check(f"pcf {options} --r 0.01,0.3,0.31,0.8", pcf, tolerance)
            pattern.check(f"L {options} --r 0.1,0.15,0.9,1.7", lambda r: np.sqrt(k(r) / np.pi), tolerance)
            pattern.check(f"pcf {options} --r 0.2,0.5 --bandwidth 0.1", lambda r: pcf(r, 0.1 * np.sqrt(5)), tolerance)


def life_table(r, d, b, correction):
    start = np.append(-np.inf, r[:-1])
    with np.errstate(invalid="ignore"):
        if correction == "border":
            return [((d < s) & (d <= b) & (b >= t)).sum() / (b >= t).sum() for t, s in zip(start, r)]
    risk = [((d >= t) & (d < s) & (d <= b)).sum() / max((np.minimum(d, b) >= t).sum(), 1) for t, s in zip(start, r)]
    return 1 - np.cumprod(1 - np.array(risk))


def test_border_and_nearest():
    for window in windows():
        pattern = Pattern(window, 150)
        for options, i, j, d in pattern.cases():
            b, nearest = window.clearance(pattern.points[i]), d.min(1)
            pattern.check(f"K {options} --correction border --r 0,0.1,0.25,0.4",
                          lambda r: [(d[b > s] <= s).sum(1).mean() * window.area / j.sum() for s in r], 1e-12)
            pattern.check(f"G {options} --correction none", lambda r: (nearest < r[:, None]).mean(1), 1e-12)
            for correction in "border", "km":
                pattern.check(f"G {options} --correction {correction}", lambda r: life_table(r, nearest, b, correction), 1e-12)


def test_empty_space():
    """Against other places than ours, so this shows the error that comes of a finite number."""
    for window in windows():
        pattern = Pattern(window, 60)
        s = Sample(f"rstrat --nx 150 -w '{window.spec}' -s 2")
        places = np.column_stack([s.x, s.y])
        d = np.hypot(*(places[:, None] - pattern.points[pattern.types == "b"]).T).min(0)
        b, fine = window.clearance(places), np.arange(301) / 1000
        for correction in "border", "km":
            pattern.check(f"F --to b --correction {correction} --r 0.1,0.2,0.3",
                          lambda r: life_table(fine, d, b, correction)[100::100], 0.004)


def test_points_on_the_boundary():
    """Corners, edges, and circles that pass through corners."""
    rectangle, _, holed, _ = windows()
    for window in rectangle, holed:
        p = np.vstack([window.a, (window.a + window.b) / 2])
        text = "x,y\n" + "".join(f"{x},{y}\n" for x, y in p)
        d = np.linalg.norm(p[:, None] - p, axis=-1)
        w = np.array([1 / np.maximum(window.circle(p[i], d[i] + 1e-13), 0.01) for i in range(len(p))])
        for last in 1.5, 3.3:
            r, k, _ = table(f"ppstat K -w '{window.spec}' --r 1.1,{last}", text.encode())
            twin = [w[(d > 0) & (d <= s)].sum() * window.area / (len(p) * (len(p) - 1)) for s in r]
            np.testing.assert_allclose(k, twin, rtol=1e-6)


def test_intricate_boundary():
    """Thousands of edges go through the tree of boxes."""
    geometry = json.loads(run(f"runifpoint 8 -q -w '{NORWAY}' -s 3"))
    rings = [np.array(ring[:-1]) for part in geometry["window"]["coordinates"] for ring in part]
    window, p = Polygon(NORWAY, *rings), np.array(geometry["data"])
    d = np.linalg.norm(p[:, None] - p, axis=-1)
    total = 0
    for i, j in np.argwhere((d > 0) & (d <= 4)):
        # The arcs between crossings are in and out by turns.
        a, edge = window.a - p[i], window.b - window.a
        qa, qb, qc = (edge**2).sum(1), (a * edge).sum(1), (a**2).sum(1) - d[i, j] ** 2
        with np.errstate(invalid="ignore"):
            t = (-qb + np.array([[-1], [1]]) * np.sqrt(qb**2 - qa * qc)) / qa
        x, y = (a + t[..., None] * edge)[(t >= 0) & (t < 1)].T
        cuts = np.sort((np.arctan2(y, x) - np.arctan2(*(p[j] - p[i])[::-1])) % (2 * np.pi))
        total += 1 / max(1 - (cuts[1::2] - cuts[::2]).sum() / (2 * np.pi), 0.01)
    _, k, _ = table("ppstat K -q --r 4", json.dumps(geometry).encode())
    assert total > 10
    np.testing.assert_allclose(k, total * window.area / 56, rtol=1e-7)


def narrow_windows():
    """A corridor with a corner, a slanting strip far from the origin, a river, and masks."""
    along = np.linspace(0, 300, 40)
    bank = np.column_stack([along, 20 * np.sin(along / 30)])
    for ring in ([(0, 0), (300, 0), (300, 300), (298, 300), (298, 2), (0, 2)],
                 np.array([(0, 0), (400, 300), (400, 300.5), (0, 0.5)]) + [5e5, 7e6],
                 np.vstack([bank, bank[::-1] + [0, 3]])):
        text = ",".join(f"{x} {y}" for x, y in [*ring, ring[0]])
        yield Polygon(f"POLYGON(({text}))", np.array(ring) - ring[0])
    for size in 100, 400:
        pixels = np.full((size, size), 9)
        pixels[-1, :] = pixels[:, -3:] = 1
        header = f"ncols {size}\nnrows {size}\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 9"
        np.savetxt("corner.asc", pixels, "%d", header=header, comments="")
        yield Polygon("corner.asc", [(0, 0), (size, 0), (size, size), (size - 3, size), (size - 3, 1), (0, 1)])


def test_translation_in_narrow_windows():
    """With a distance just past each pair's, the steps of K are the weights themselves."""
    for window in narrow_windows():
        text = run(f"runifpoint 12 -w '{window.spec}' -s 6")
        p = np.array(json.loads(text)["data"])
        shifts = (p - p[:, None])[np.triu_indices(len(p), 1)]
        shifts = shifts[np.argsort(np.hypot(*shifts.T))]
        r = ",".join(map(str, np.hypot(*shifts.T) + 1e-7))
        _, k, _ = table(f"ppstat K -q --correction translate --r {r}", text)
        weights = np.diff(k, prepend=0) * len(shifts) / window.area
        np.testing.assert_allclose(weights, 1 / np.maximum(window.overlap(shifts), 0.01), rtol=2e-3)


def kernel(r, d, h):
    return np.maximum(1 - ((r - d) / h) ** 2, 0) * 0.75 / h


def test_inhomogeneous_and_marked():
    for window in windows()[:3]:
        pattern = Pattern(window, 25)
        x, y = pattern.points.T
        mass = 1 / (np.exp(x / 3) + np.where(pattern.types == "a", 2, y**2))
        given = "--lambda 'exp(x/3)+ifelse(type==\"a\",2,y^2)'"
        weights, clearance = pattern.weights("isotropic"), window.clearance(pattern.points)
        for options, i, j, d in pattern.cases():
            products = np.outer(mass[i], mass[j])
            w = weights[i][:, j] * products / mass[i].sum()
            pattern.check(f"K {options} {given}", lambda r: [w[d <= s].sum() for s in r], 1e-9)
            pattern.check(f"pcf {options} {given} --r 0.2,0.5 --bandwidth 0.1",
                          lambda r: [(w * kernel(s, d, 0.1 * 5**0.5)).sum() / (2 * np.pi * s) for s in r], 1e-9)
            b = clearance[i]
            pattern.check(f"K {options} {given} --correction border --r 0.1,0.3",
                          lambda r: [(products * (d <= s))[b > s].sum() / mass[i][b > s].sum() for s in r], 1e-12)
        d, marks = next(pattern.cases())[3], np.arange(len(x)) % 7
        record = json.loads(pattern.text)
        record["columns"].append("size")
        record["data"] = [[*row, int(mark)] for row, mark in zip(record["data"], marks)]
        pattern.text = json.dumps(record).encode()
        pattern.check("markcorr --column size --r 0,0.4,0.9 --bandwidth 0.1", lambda r: [
            np.average(np.outer(marks, marks), weights=weights * kernel(s, d, 0.1 * 5**0.5)) / marks.mean() ** 2 for s in r], 1e-9)


def test_compound_functions():
    """D, J and every pair of types, against the functions that brute force has checked."""
    anywhere = "L", "K --correction translate --lambda 3+x"
    others = "K --correction border", "K --lambda 3+x", "pcf", "pcf --bandwidth 0.05", "G", "J --locations 500"
    for window, functions in (windows()[0], anywhere + others), (windows()[2], anywhere):
        text = run(f"rmpoint 60,90,40,1 --types 10,b,9,c -w '{window.spec}' -s 7")

        def curve(options):
            return table(f"ppstat -q --r 0.05,0.2,0.45 {options}", text)[1]

        np.testing.assert_allclose(curve("D --from b --to 9"), curve("K --from b --to b") - curve("K --from 9 --to 9"))
        np.testing.assert_allclose(curve("J --from b --to 9"), (1 - curve("G --from b --to 9")) / (1 - curve("F --to 9")))
        for options in functions:
            records = map(json.loads, run(f"ppstat -q --r 0.05,0.2,0.45 --pairs -f json {options}", text).splitlines())
            for (a, b), record in zip(itertools.product([9, 10, "b", "c"], repeat=2), records, strict=True):
                assert record["keys"] == {"from": a, "to": b}
                if a in (9, "c"):
                    np.testing.assert_allclose(np.array(record["data"], float)[:, 1], curve(f"{options} --from {a} --to {b}"),
                                               rtol=1e-9, atol=1e-12, err_msg=f"{options} from {a} to {b}")


class Box:
    spec, area, lo, hi = "0,4,1,4,-1,1", 24, np.array([0, 1, -1]), np.array([4, 4, 1])

    def clearance(self, p):
        return np.minimum(p - self.lo, self.hi - p).min(1)

    def circle(self, p, r):
        """By Archimedes, a sphere's share is the mean over its height of its level circles' shares."""
        r, steps = r[:, None], (np.arange(4000) + 0.5) / 4000
        bottom, top = np.maximum(self.lo[2] - p[2], -r), np.minimum(self.hi[2] - p[2], r)
        radius = np.sqrt(r**2 - (bottom + (top - bottom) * steps) ** 2)
        half = [[np.arccos(np.minimum(gap / radius, 1)) for gap in (p[k] - self.lo[k], self.hi[k] - p[k])] for k in (0, 1)]
        angle = sum(np.maximum(np.pi / 2 - a - b, 0) for a in half[0] for b in half[1])
        return (angle / (2 * np.pi) * (top - bottom) / (2 * r)).mean(1)

    def overlap(self, shifts):
        return (1 - abs(shifts) / (self.hi - self.lo)).prod(1)


def test_space():
    window = Box()
    pattern = Pattern(window, 20)
    for correction in "isotropic", "translate":
        weights = pattern.weights(correction)
        for options, i, j, d in pattern.cases():
            w = weights[i][:, j] * window.area / (i.sum() * (j.sum() - np.array_equal(i, j)))
            options += f" --correction {correction} --r 0.5,1,2,3.5"
            pattern.check(f"L {options}", lambda r: np.cbrt([w[d <= s].sum() * 0.75 / np.pi for s in r]), 1e-5)
            h = 0.26 / np.cbrt(j.sum() / window.area)
            pattern.check(f"pcf {options}", lambda r: [(w * kernel(s, d, h)).sum() / (4 * np.pi * s**2) for s in r], 2e-5)
    pattern = Pattern(window, 300)
    for options, i, j, d in pattern.cases():
        b = window.clearance(pattern.points[i])
        pattern.check(f"G {options}", lambda r: life_table(r, d.min(1), b, "km"), 1e-12)
        pattern.check(f"K {options} --correction border --r 0.2,0.5",
                      lambda r: [(d[b > s] <= s).sum(1).mean() * window.area / j.sum() for s in r], 1e-12)
    r, _, theory = table("ppstat -q G", pattern.text)
    np.testing.assert_allclose(theory, 1 - np.exp(-303 / 24 * 4 / 3 * np.pi * r**3), atol=1e-14)


def test_uniform_points():
    """The corrections leave no bias, in a window where they matter."""
    area, r = windows()[2].area, np.array([0.15, 0.4])
    points = run(f"runifpoint 150 -w '{HOLED}' -N 500 -s 4 -f bin")

    def curves(options):
        return table(f"ppstat --r 0.15,0.4 {options}", points)[2].reshape(-1, 2).T

    for correction in "isotropic", "translate":
        k, g = (curves(f"{f} --correction {correction}") for f in ("K", "pcf"))
        holds(lambda pi, one: [*(k - pi * r[:, None] ** 2), *(g - one)], pi=np.pi, one=1)
    for function, others in ("G", 149), ("F --locations 1000", 150):
        estimate = curves(function)[0]
        holds(lambda n: estimate - (1 - (1 - np.pi * r[0] ** 2 / area) ** n), n=others)


def test_cell_process_has_the_poisson_k():
    """That holds if the cells are placed at random in the window, or if there are many."""
    text = run("rcell --nx 50 -w square:50 -N 120 -s 5 -f bin")
    _, r, k, _ = table("ppstat K --r 0.5,1,2 --correction translate", text)
    holds(lambda pi: list((k - pi * r**2).reshape(-1, 3).T), pi=np.pi)
    _, _, g, poisson = table("ppstat G --r 0.5", text)
    assert (g < poisson - 0.1).all()


main(globals())
