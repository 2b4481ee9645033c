import os
import tempfile

import numpy as np
from crowd import Crowd
from harness import Sample, coordinates, holds, main
from scipy.integrate import quad
from scipy.spatial import Voronoi, cKDTree
from scipy.special import gamma

DATA = os.path.join(os.path.dirname(__file__), "../../share/data")
RENYI = 0.7475979203
FRAMES = ["0,1,0,1", "-3,-2,-0.5,0.5", "500000,500001,6200000,6200001"]


def box(dim):
    return ",".join(["0,1"] * dim)


def least_distance(points, period=None):
    return cKDTree(points, boxsize=period).query(points, 2)[0][:, 1].min()


def ball(r, dim=2):
    return np.pi ** (dim / 2) / gamma(dim / 2 + 1) * r**dim


def lens(a, b, d):
    """The area common to discs of radii a and b whose centres are d apart."""
    if d <= abs(a - b):
        return ball(min(a, b))
    angles = [np.arccos(min(1, (d * d + p * p - q * q) / (2 * d * p))) for p, q in ((a, b), (b, a))]
    return sum(p * p * (t - np.sin(2 * t) / 2) for p, t in zip((a, b), angles))


def first(kappa, v):
    return kappa * np.exp(-kappa * v)


def second(kappa, v):
    return -np.expm1(-kappa * v) / v


MODELS = {"rmaterni": first, "rmaternii": second}


def test_matern_intensity_is_even_up_to_the_edge():
    for tool, law in MODELS.items():
        for dim, r in (2, 0.04), (3, 0.1), (5, 0.23):
            s = Sample(f"{tool} 100 {r} -w {box(dim)} -N 1200 -s {dim}")
            rim = s.total(np.abs(coordinates(s)[:, -1] - 0.5) > 0.45)
            holds(lambda kappa, r: [s.n - law(kappa, ball(r, dim)), rim - law(kappa, ball(r, dim)) / 10],
                  kappa=100, r=r)


def test_matern_pairs():
    """The product densities, as in Stoyan and Stoyan (1985)."""
    def product_i(kappa, v, union):
        return kappa**2 * np.exp(-kappa * union)

    def product_ii(kappa, v, union):
        return 2 * (second(kappa, v) - second(kappa, union)) / (union - v)

    for tool, product in ("rmaterni", product_i), ("rmaternii", product_ii):
        s = Sample(f"{tool} 200 0.05 -w unit -N 1500 -s 4")
        i, _, d = s.pairs(0.075)
        assert d.min() >= 0.05
        inner = (np.abs(s.x[i] - 0.5) < 0.4) & (np.abs(s.y[i] - 0.5) < 0.4)
        counts = np.bincount(s.sim[i], inner, len(s.n))
        holds(lambda r: counts - 0.64 * quad(
            lambda d: 2 * np.pi * d * product(200, ball(r), 2 * ball(r) - lens(r, r, d)), r, 0.075)[0], r=0.05)


def test_matern_tiles_leave_no_seams():
    for frame in FRAMES:
        for tool, law in MODELS.items():
            s = Sample(f"{tool} 1e5 0.002 -w {frame} -s 5")
            assert least_distance(coordinates(s)) >= 0.002
            x, y = (c - float(lo) for c, lo in zip((s.x, s.y), frame.split(",")[::2]))
            strips = [np.histogram(c, 500, (0, 1))[0] for c in (x, y)]
            seams = np.histogram(y[np.abs(x * 8 - np.round(x * 8)) < 0.016], 50, (0, 1))[0]
            holds(lambda r: [n - law(1e5, ball(r)) / 500 for n in strips]
                  + [seams - law(1e5, ball(r)) * 0.032 / 50], r=0.002)
    s = Sample(f"rmaternii 1e5 0.02 -w {box(3)} -s 6")
    assert least_distance(coordinates(s)) >= 0.02
    holds(lambda r: np.histogram(s.z, 50, (0, 1))[0] - second(1e5, ball(r, 3)) / 50, r=0.02)


def test_matern_in_sparse_windows():
    strip = "'POLYGON((0 0,0.001 0,100.001 100,100 100,0 0))'"
    islands = "'MULTIPOLYGON(((0 0,1 0,0 0.1,0 0)),((1e4 1e4,10001 1e4,1e4 10000.1,1e4 1e4)))'"
    for window, kappa, r, count in (strip, 4000, 0.015, 6), (islands, 2e4, 0.007, 20):
        s = Sample(f"rmaternii {kappa} {r} -w {window} -N {count * 4} -s 7")
        holds(lambda r: s.n - 0.1 * second(kappa, ball(r)), r=r)


def test_matern_without_proposals_outside():
    for tool, law in MODELS.items():
        s = Sample(f"{tool} 12 0.3 -w disc:1,5,-5 --no-stationary -N 3000 -s 8")
        holds(lambda r: s.n - quad(lambda d: 2 * np.pi * d * law(12, lens(r, 1, d)), 0, 1)[0], r=0.3)
        s = Crowd(60000, f"{tool} 2 7 -w unit --no-stationary -s 9")
        holds(lambda kappa: s.n - law(kappa, 1), kappa=2)


def test_matern_with_endless_proposals():
    s = Sample("rmaternii 1e12 0.1 -w unit -N 200 -s 10")
    holds(lambda r: s.n - 1 / ball(r), r=0.1)


def test_matern_on_a_torus():
    """With one tile, with the seams of many, and with a ball that takes in all of the torus."""
    for tool, law in MODELS.items():
        for dim, r in (2, 0.3), (3, 0.4):
            s = Crowd(30000, f"{tool} 5 {r} --periodic -w {box(dim)} -s 20")
            holds(lambda r: s.n - law(5, ball(r, dim)), r=r)
        for sides, kappa, r in ((1, 1), 1e5, 0.002), ((1, 1, 1), 4e4, 0.02), ((1, 0.02), 1e6, 0.0006):
            window = ",".join(f"0,{side}" for side in sides)
            points = coordinates(Sample(f"{tool} {kappa} {r} --periodic -w {window} -s 21"))
            assert least_distance(points, sides) >= r
    s = Sample("rmaternii 20 1 --periodic -w square:16 -N 300 -s 22")
    rim = s.total(np.maximum(abs(s.x - 8), abs(s.y - 8)) > 7)
    holds(lambda r: [s.n - 256 * second(20, ball(r)), rim - 60 * second(20, ball(r))], r=1)
    s = Crowd(30000, "rmaterni 2 7 --periodic -w unit -s 23")
    holds(lambda kappa: s.n - first(kappa, 1), kappa=2)


def test_giveup_counts_rejections_in_a_row():
    """On a line of length 1 with r = 0.6, a first point at x leaves max(0, |x - 1/2| - 0.1) free."""
    s = Crowd(60000, "rssi 0.6 --giveup 3 -w 0,1,0,1e-9 -s 11")
    holds(lambda tries: s.n - 1 - 2 * quad(lambda free: 1 - (1 - free) ** tries, 0, 0.4)[0], tries=3)
    s = Sample("rssi 0.01 --giveup 3 -w 0,1,0,1e-9 -N 300 -s 12")
    assert s.n.mean() > 20, "3 rejections in all would stop at about 17 points"


def test_saturation_parks_like_renyi():
    """A street of x car lengths takes RENYI (x + 1) - 1 cars, with an error that is soon nil."""
    for window in "0,20,0,1e-7", "0,1e-7,0,1e-7,-20,0", "'POLYGON((0 0,1e-7 0,12.0000001 16,12 16,0 0))'":
        s = Sample(f"rssi 1 --saturate -w {window} -N 2000 -s 13")
        holds(lambda c: s.n - (c * 22 - 1), c=RENYI)


def test_saturation_covers_the_known_share():
    """The constants are those of Zhang and Torquato (2013)."""
    for dim, r, share, margin, count in (2, 0.02, 0.5470735, 0.1, 60), (3, 0.08, 0.3841307, 0.25, 16):
        s = Sample(f"rssi {r} --saturate -w {box(dim)} -N {count} -s 14")
        inner = s.total(np.all(np.abs(coordinates(s) - 0.5) < 0.5 - margin, axis=1))
        holds(lambda share: inner * ball(r / 2, dim) / (1 - 2 * margin) ** dim - share, share=share)


def test_saturation_leaves_no_room():
    """The place farthest from the points is a Voronoi vertex, or on the boundary."""
    t = np.linspace(0, 1, 20001)
    square = np.vstack([np.column_stack(side) for c in (0 * t, 0 * t + 1) for side in ((t, c), (c, t))])
    circle = 0.5 + 0.5 * np.column_stack([np.cos(2 * np.pi * t), np.sin(2 * np.pi * t)])
    cases = [(frame, square, np.inf) for frame in FRAMES] + [("disc:0.5,0.5,0.5", circle, 2)]
    for window, rim, norm in cases:
        points = coordinates(Sample(f"rssi 0.012 --saturate -w {window} -s 15"))
        points -= [float(lo) for lo in window.split(",")[::2]] if norm > 2 else 0
        assert least_distance(points) >= 0.012
        assert np.linalg.norm(points - 0.5, norm, axis=1).max() <= 0.5
        vertices = Voronoi(points).vertices
        places = np.vstack([vertices[np.linalg.norm(vertices - 0.5, norm, axis=1) <= 0.5], rim])
        assert cKDTree(points).query(places)[0].max() < 0.012


def test_saturation_on_a_torus():
    """A ring of x car lengths takes RENYI x cars, and a torus has no edge to raise the share."""
    for window in "0,12,0,1e-7", "0,1e-7,0,1e-7,-12,0":
        s = Sample(f"rssi 1 --saturate --periodic -w {window} -N 1000 -s 24")
        holds(lambda c: s.n - c * 12, c=RENYI)
    for dim, r, share, count in (2, 0.1, 0.5470735, 400), (3, 0.2, 0.3841307, 100):
        s = Sample(f"rssi {r} --saturate --periodic -w {box(dim)} -N {count} -s 25")
        holds(lambda share: s.n * ball(r / 2, dim) - share, share=share)
    places = np.random.default_rng(26).random((20000, 3))
    for dim, r in (2, 0.03), (2, 0.45), (2, 0.6), (3, 0.15), (3, 0.55):
        for how in "--saturate", "--saturate --f 1+x", "":
            points = coordinates(Sample(f"rssi {r} {how} --periodic -w {box(dim)} -s 26"))
            assert least_distance(points, 1) >= r
            assert not how or cKDTree(points, boxsize=1).query(places[:, :dim])[0].max() < r


def test_ssi_keeps_its_distance():
    for window in FRAMES + [box(3), box(8), f"{DATA}/norway.geojson"]:
        r = {box(3): 0.05, box(8): 0.4}.get(window, 0.015)
        s = Sample(f"rssi {r} --n 2000 -w {window} -s 16")
        assert s.n[0] == 2000 and least_distance(coordinates(s)) >= r


def test_next_point_follows_f_outside_the_cores():
    """With f = x^k in the unit square, less a disc of radius r at its centre."""
    def mean(g, k, r):
        def density(x):
            return x**k * (1 - 2 * np.sqrt(max(0, r * r - (x - 0.5) ** 2)))

        return quad(lambda x: g(x) * density(x), 0, 1)[0] / quad(density, 0, 1)[0]

    with tempfile.NamedTemporaryFile("w", suffix=".csv") as start:
        print("x,y\n0.5,0.5", file=start, flush=True)
        for how in "", "--saturate":
            s = Crowd(100000, f"rssi 0.45 --n 2 --f x^2 --init {start.name} {how} -w unit -s 17")
            holds(lambda k, r: [g(s.x[1::2]) - mean(g, k, r) for g in (np.log, np.square)], k=2, r=0.45)


def test_saturation_is_plain_inhibition_run_for_ever():
    """Against a naive simulation, in the order of arrival."""
    rng, count = np.random.default_rng(18), 3000
    naive = np.full((count, 12), np.inf, complex)
    placed = np.zeros(count, int)
    while (open_ := np.flatnonzero(placed < 12)).size:
        proposal = np.sqrt(rng.random(open_.size)) + 1j * rng.random(open_.size)
        free = np.abs(naive[open_] - proposal[:, None]).min(axis=1) >= 0.19
        naive[open_[free], placed[open_[free]]] = proposal[free]
        placed[open_[free]] += 1

    def features(z):
        gaps = np.abs(z[:, :-1] - z[:, -1:]).min(axis=1)
        return [z[:, 0].real, z[:, 5].real, z[:, -1].real, np.abs(z.imag - 0.5).mean(axis=1), gaps]

    for how in "--giveup 1e6", "--saturate":
        s = Sample(f"rssi 0.19 --n 12 --f x {how} -w unit -N {count} -s 19")
        ours = features((s.x + 1j * s.y).reshape(count, 12))
        holds(lambda scale: [a - scale * b for a, b in zip(ours, features(naive))], scale=1)


main(globals())
