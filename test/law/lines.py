import json
import os

import numpy as np
from harness import Sample, holds, main, run, table_of
from scipy import ndimage, spatial

DATA = os.path.join(os.path.dirname(__file__), "../../share/data")
HOLED = "'POLYGON((0 0,4 0,0 3),(0.5 0.5,1.5 0.5,1.5 1.5,0.5 1.5))'"  # area 5, perimeter 12 + 4


def records(command, stdin=b""):
    return [json.loads(line) for line in run(command, stdin).splitlines()]


def parts(geometry):
    return [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]


def area(geometry):
    if geometry["type"] == "rectangle":
        return np.ptp(geometry["xrange"]) * np.ptp(geometry["yrange"])
    return sum((a[0] - ring[0][0]) * (b[1] - ring[0][1]) - (b[0] - ring[0][0]) * (a[1] - ring[0][1])
               for part in parts(geometry) for ring in part for a, b in zip(ring, ring[1:])) / 2


def tile_areas(record):
    return np.array([area(row[0]) for row in record["data"]])


def pixels(record):
    """From the top row down."""
    return np.array(record["data"], float)


def mask(window):
    runs = window["runs"]
    return np.repeat(np.arange(len(runs)) % 2 == 1, runs).reshape(window["dim"][::-1])


def test_count_and_length():
    """By Crofton's formula, the pieces number lambda times the perimeter in any window."""
    for seed, (window, size, perimeter, convex) in enumerate([
            ("0,3,-1,1", 6, 10, True), ("500000,500003,7000000,7000002", 6, 10, True), ("0,8,0,0.01", 0.08, 16.02, True),
            ("disc:2,1e6,-3e6", 4 * np.pi, 4 * np.pi, True), (HOLED, 5, 16, False)]):
        s = Sample(f"rpoisline 1.5 -w {window} -N 6000 -s {seed}")
        n, length = s.n.astype(float), s.total(np.hypot(s.x1 - s.x0, s.y1 - s.y0))
        holds(lambda rate: [n - rate * perimeter, length - rate * np.pi * size]
              + [n * (n - 1) - (rate * perimeter) ** 2] * convex, rate=1.5)


def test_lines_are_isotropic_and_homogeneous():
    s = Sample("rpoisline 2 -w 0,4,0,1 --polar -N 4000 -s 5")
    length = np.hypot(s.x1 - s.x0, s.y1 - s.y0)
    probes = [(0.3, 0.3, 0.25), (2, 0.5, 0.5), (3.8, 0.85, 0.1)]
    hits = [(s.total(abs(x * np.cos(s.theta) + y * np.sin(s.theta) - s.p) < r), r) for x, y, r in probes]
    holds(lambda rate: [n - rate * 2 * np.pi * r for n, r in hits]
          + [s.total(length * (s.theta // (np.pi / 6) == k)) - rate * np.pi * 4 / 6 for k in range(6)], rate=2)


def test_pieces_lie_on_their_lines():
    s = Sample(f"rpoisline 20 -w {DATA}/norway.geojson --polar -q -s 6")
    assert len(set(s.line)) < len(s.line) and len(set(s.line)) == len(set(zip(s.line, s.theta, s.p)))
    for x, y in (s.x0, s.y0), (s.x1, s.y1):
        assert abs(x * np.cos(s.theta) + y * np.sin(s.theta) - s.p).max() < 1e-11


def test_tile_count():
    counts = np.array([line.count(b'"Polygon"') for line in run("rpoislinetess 1 -w 1e6,1000002,0,1 -N 6000 -s 7").splitlines()])
    holds(lambda rate: counts - (1 + 6 * rate + 2 * np.pi * rate**2), rate=1)


def test_tiles_fill_the_window():
    for rate, window, size in [(20, "unit", 1), (0, "unit", 1), (9, "500000,500003,7000000,7000002", 6), (4, HOLED, 5),
                               (5, "disc:2,1,1", 4 * np.pi), (1, f"{DATA}/south-africa.geojson", 113.1135744)]:
        areas = tile_areas(records(f"rpoislinetess {rate} -w {window} -s 8")[0])
        assert areas.min() > 0 and abs(areas.sum() / size - 1) < 1e-9, window


def test_saved_lines_make_the_tiles():
    """By Euler's formula, each line and each crossing adds a tile."""
    tiles, lines = records("rpoislinetess 15 -w unit --save-lines lines.json -s 9 && cat lines.json")
    theta, p = np.array(lines["data"])[:, 5:].T
    i, j = np.triu_indices(len(p), 1)
    x = (p[i] * np.sin(theta[j]) - p[j] * np.sin(theta[i])) / np.sin(theta[j] - theta[i])
    y = (p[j] * np.cos(theta[i]) - p[i] * np.cos(theta[j])) / np.sin(theta[j] - theta[i])
    crossings = ((abs(x - 0.5) < 0.5) & (abs(y - 0.5) < 0.5)).sum()
    assert len(tiles["data"]) == 1 + len(p) + crossings
    corners = {tuple(v) for row in tiles["data"] for v in row[0]["coordinates"][0]}
    assert len(corners) == 4 + 2 * len(p) + crossings, "tiles share their corners exactly"


def test_cox_process_on_lines():
    s = Sample("rpoisline 2 -w unit -N 4000 -s 10 | rpoispp 3 --on-lines -s 11")
    holds(lambda rate: s.n - 3 * np.pi * rate, rate=2)


def test_dirichlet():
    """Each corner of a tile is as near to its site as to any, and the tiles leave nothing over."""
    rng, turn = np.random.default_rng(1), np.linspace(0, 2 * np.pi, 200, endpoint=False)
    for points in [rng.random((5000, 2)), 0.5 + 1e-6 * rng.normal(size=(500, 2)), np.outer(rng.random(300), [1, 0.7]),
                   0.5 + 0.4 * np.c_[np.cos(turn), np.sin(turn)], np.mgrid[0:1:11j, 0:1:11j].reshape(2, -1).T,
                   np.array([[0.2, 0.3]])]:
        record, = records("ppwindow unit --dirichlet -f json", json.dumps(dict(zip("xy", points.T.tolist()))).encode())
        assert (np.array([row[1:] for row in record["data"]]) == points).all()
        assert abs(tile_areas(record).sum() - 1) < 1e-9
        rings = [row[0]["coordinates"][0] for row in record["data"]]
        corners, sites = np.concatenate(rings), np.repeat(points, [len(ring) for ring in rings], axis=0)
        assert (np.hypot(*(corners - sites).T) < spatial.cKDTree(points).query(corners)[0] + 1e-12).all()


def test_mosaic_set():
    """With independent choices, the area's variance is p (1 - p) times the tiles' squared areas."""
    tiles = run("rpoislinetess 3 -w unit -s 12")
    squares = (tile_areas(json.loads(tiles)) ** 2).sum()
    covered = np.array([area(r["window"]) for r in records("rmosaicset --p 0.4 -N 3000 -s 13", tiles)])
    holds(lambda p: [covered - p, (covered - p) ** 2 - p * (1 - p) * squares], p=0.4)


def test_mosaic_field():
    """Two places at a distance r share a tile if no line parts them, with probability exp(-2 lambda r)."""
    z = np.array([pixels(r) for r in records(
        "rpoislinetess 2 -w unit -N 3000 -s 14 | rmosaicfield --value 'rexp(2)' --dim 8 --digits 9 -s 15")])
    across, diagonal = z[:, :, 3:] == z[:, :, :-3], z[:, 2:, 2:] == z[:, :-2, :-2]
    holds(lambda rate, mean: [across.mean((1, 2)) - np.exp(-2 * rate * 3 / 8), z.mean((1, 2)) - mean,
                              diagonal.mean((1, 2)) - np.exp(-2 * rate * np.sqrt(8) / 8)], rate=2, mean=0.5)


def test_mosaic_field_paints_each_pixel_from_its_tile():
    tiles = run(f"runifpoint 60 -w {HOLED} -s 16 | ppwindow --dirichlet")
    sites = np.array([row[1:] for row in json.loads(tiles)["data"]])
    z = pixels(records("rmosaicfield site_x --dim 40,33 -s 1", tiles)[0])
    x, y = np.meshgrid((np.arange(40) + 0.5) / 10, (np.arange(33)[::-1] + 0.5) / 11)
    inside = (3 * x + 4 * y < 12) & ~((abs(x - 1) < 0.499) & (abs(y - 1) < 0.499))
    nearest = sites[spatial.cKDTree(sites).query(np.dstack([x, y]))[1], 0]
    assert np.array_equal(z, np.where(inside, nearest, np.nan), equal_nan=True)


def test_noise():
    z = pixels(records("rnoise --value 'rnorm(2, 3) + x' -w 0,200,0,100 --dim 200,100 -s 17")[0]) - (np.arange(200) + 0.5)
    z = np.r_[z, pixels(records("rnoise 'rnorm(2, 3)' -w unit --dim 200 -s 18")[0])]
    holds(lambda mean, sd: [r.ravel() for r in (z - mean, (z - mean) ** 2 - sd**2, (z[1:] - mean) * (z[:-1] - mean),
                                                (z[:, 1:] - mean) * (z[:, :-1] - mean))], mean=2, sd=3)
    u = pixels(records("rnoise -w unit -s 19")[0]).ravel()
    holds(lambda top: [u - top / 2, u**2 - top**2 / 3], top=1)


def test_clumps_of_a_mask():
    image = run("rnoise 'runif() < 0.35' -w unit --dim 50,40 -s 20")
    whole = pixels(json.loads(image)) == 1
    for connect, structure in (4, None), (8, np.ones((3, 3))):
        labels, count = ndimage.label(whole, structure)
        sizes = np.bincount(labels.ravel())[1:]
        kept = np.array([np.bincount(labels[mask(r["window"])], minlength=count + 1)
                         for r in records(f"rthinclumps 0.6 --connect {connect} -N 400 -s 21", image)])
        assert not kept[:, 0].any() and ((kept[:, 1:] == 0) | (kept[:, 1:] == sizes)).all()
        fates = kept[:, 1:] > 0
        assert len({column.tobytes() for column in fates.T}) == count, "no two clumps share a fate"
        holds(lambda p: [fates.ravel() - p, (fates[:, 1:] & fates[:, :-1]).ravel() - p**2], p=0.6)


def test_clumps_of_a_polygon():
    window = "'MULTIPOLYGON(((0 0,3 0,3 3,0 3),(0.5 0.5,2.5 0.5,2.5 2.5,0.5 2.5)),((1 1,2 1,2 2,1 2)),((4 0,6 0,6 2)))'"
    areas = np.array([area(r["window"]) for r in records(f"rthinclumps 0.7 -w {window} -N 5000 -s 22")])
    assert set(areas) == {0, 1, 2, 3, 5, 6, 7, 8}
    holds(lambda p: [areas - 8 * p, (areas == 8) - p**3], p=0.7)


def test_large_dirichlet():
    """No site is nearer to a corner than its tile's own, and the tiles fill the window. The sites are
    uniform, clustered, on a lattice and on a line."""
    rng = np.random.default_rng(4)
    lattice = np.indices((20, 20)).reshape(2, -1).T / 64 + 0.5
    sites = np.vstack([rng.random((2000, 2)) * [0.5, 1], rng.normal(0.7, 1e-4, (500, 2)), lattice,
                       np.column_stack([np.linspace(0.5, 0.9, 100), np.full(100, 0.1)])])
    table = table_of(*sites.T)
    rings = [np.array(row[0]["coordinates"][0]) for row in
             json.loads(run("ppwindow unit --dirichlet - -f json", table))["data"]]
    corners, own = np.vstack(rings), np.repeat(sites, [len(ring) for ring in rings], axis=0)
    assert np.allclose(spatial.cKDTree(sites).query(corners)[0], np.hypot(*(corners - own).T), rtol=0, atol=1e-12)
    assert abs(sum(r[:-1, 0] @ r[1:, 1] - r[:-1, 1] @ r[1:, 0] for r in rings) / 2 - 1) < 1e-11


main(globals())
