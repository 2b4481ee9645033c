import numpy as np
from harness import Sample, holds, main
from papangelou import INTERACTIONS, residuals, step
from scipy.spatial import cKDTree


def test_strauss_in_a_rectangle():
    gnz = residuals(Sample("rstrauss 2 0.7 1 --expand none -w 0,10,0,2 -N 3000 -s 1"), (10, 2), 1.1)
    holds(lambda beta, gamma, r: gnz(lambda s: beta * step(s, gamma, r)), beta=2, gamma=0.7, r=1)


def test_strauss_in_a_polygon():
    """Points must not feel the hole or the far side of the slanting edge."""
    window = "'POLYGON((0 0,8 0,0 8),(1 1,3 1,3 3,1 3))'"
    sample = Sample(f"rstrauss 1.5 0.3 0.7 --expand none -w {window} -N 2500 -s 2")
    gnz = residuals(sample, (8, 8), 0.8, inside=lambda x, y: (x + y < 8) & (np.maximum(abs(x - 2), abs(y - 2)) > 1), density=3)
    holds(lambda beta, r: gnz(lambda s: beta * step(s, 0.3, r)), beta=1.5, r=0.7)


def test_strauss_on_a_torus():
    """With one, two and many cells across."""
    for box, count in ((1.5, 12), 4000), ((3.1, 7), 3500):
        sample = Sample(f"rstrauss 1.5 0.3 0.7 --periodic -w 0,{box[0]},0,{box[1]} -N {count} -s 3")
        gnz = residuals(sample, box, 0.8, torus=True)
        holds(lambda beta, r: gnz(lambda s: beta * step(s, 0.3, r)), beta=1.5, r=0.7)


def test_strauss_with_a_varying_beta():
    gnz = residuals(Sample("rstrauss '4*exp(-x/3)*(y>1)' 0.3 0.6 -w 0,7,0,5 -N 2500 -s 4"), (7, 5), 0.7, density=2)
    holds(lambda beta, fall, r: gnz(lambda s: beta * np.exp(-s.x / fall) * (s.y > 1) * step(s, 0.3, r)), beta=4, fall=3, r=0.6)


def test_strauss_in_the_plane():
    """Away from the edge the identity holds, and near it the intensity is no different."""
    sample = Sample("rstrauss 2 0.2 0.6 --expand inf -w square:6 -N 1500 -s 5")

    def inside(x, y):
        return np.maximum(abs(x - 3), abs(y - 3)) < 2.35

    gnz = residuals(sample, (6, 6), 0.65, inside=inside)
    holds(lambda beta, r: gnz(lambda s: beta * step(s, 0.2, r)), beta=2, r=0.6)
    middle = sample.total(inside(sample.x, sample.y))
    holds(lambda area: middle - sample.n * area / 36, area=4.7**2)
    narrow = Sample("rstrauss 2 0.2 0.6 --expand inf -w 0,0.5,0,60 -N 1200 -s 6")
    holds(lambda area: narrow.n - sample.n[:1200] * area / 36, area=30)


def test_strauss_across_tile_borders():
    """Cells are 1 wide here, and tiles 28 cells. Only sites beside a border count; a stretch of one is a replicate."""
    sample = Sample("rstrauss 1.2 0.2 0.49 --expand none -w 0,28.5e2,0,112 -s 7")
    points = np.column_stack([sample.x, sample.y])
    places = np.random.default_rng(1).random((600000, 2)) * (2850, 112)
    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)
    sites = [p[(abs((p + 14) % 28 - 14) < 1).any(1)] for p in (points, places)]
    groups = [(p[:, 0] // 10).astype(int) for p in sites]
    distances = [tree.query(p, 6, distance_upper_bound=0.6)[0][:, skip:] for p, skip in zip(sites, (1, 0))]

    def given(beta, r):
        own, other = ((d < r).sum(1) for d in distances)
        weight = beta * 0.2**other * 2850 * 112 / len(places)
        return [np.bincount(groups[0], own**k * 1.0, 285) - np.bincount(groups[1], other**k * weight, 285) for k in (0, 1)]

    holds(given, beta=1.2, r=0.49)


def test_windows_smaller_than_the_reach():
    """Every pair interacts, so P(n) is in proportion to (beta area)^n gamma^(n choose 2) / n!."""
    for boundary in "--expand none", "--periodic":
        n = Sample(f"rstrauss 6 0.8 2 {boundary} -w unit -N 10000 -s 8").n
        k = np.arange(1, 40)

        def mean(beta, gamma):
            weights = np.cumprod(beta * gamma ** (k - 1.0) / k)
            return k @ weights / (1 + weights.sum())

        holds(lambda beta, gamma: n - mean(beta, gamma), beta=6, gamma=0.8)


def test_strauss_in_space():
    """With a free boundary, on tori of one to five cells across, and with a varying beta."""
    for how, box, fall in ("--expand none", (8, 1.5, 1.5), np.inf), ("--periodic", (6, 1.5, 2.2), np.inf), ("", (4, 2, 3), 3):
        beta = f"'1.5*exp(-z/{fall})'" if fall < np.inf else 1.5
        sample = Sample(f"rstrauss {beta} 0.3 0.7 {how} -w 0,{box[0]},0,{box[1]},0,{box[2]} -N 3000 -s 10")
        gnz = residuals(sample, box, 0.8, torus=how == "--periodic")
        holds(lambda beta, r: gnz(lambda s: beta * np.exp(-s.z / fall) * step(s, 0.3, r)), beta=1.5, r=0.7)


def test_expansion_in_space():
    """A thin slab of the stationary process has the intensity of a wide torus."""
    torus = Sample("rstrauss 1.5 0.2 0.6 --periodic -w 0,5,0,5,0,4 -N 800 -s 11")
    for how in "", "--expand inf":
        slab = Sample(f"rstrauss 1.5 0.2 0.6 {how} -w 0,10,0,10,7,7.5 -N 800 -s 12")
        assert 7 <= slab.z.min() and slab.z.max() <= 7.5
        holds(lambda volume: slab.n - torus.n * volume / 100, volume=50)


def test_penttinen_overlaps_balls():
    """Two balls have in common twice a cap of height h, whose volume is pi h^2 (3r - h) / 3."""
    def share(d, r):
        h = np.maximum(r - d / 2, 0)
        return 2 * (np.pi * h * h * (3 * r - h) / 3) / (4 / 3 * np.pi * r**3)

    gnz = residuals(Sample("rpenttinen 1.8 0.01 0.5 --expand none -w 0,8,0,1.5,0,1.5 -N 2000 -s 13"), (8, 1.5, 1.5), 1.1)
    holds(lambda r: gnz(lambda s: 1.8 * s.product(0.01 ** share(s.d, r))), r=0.5)


def check(command, cif, length, reach, **parameters):
    gnz = residuals(Sample(f"{command} --expand none -w 0,12,0,2 -N 1200 -s 9"), (12, 2), reach, density=2)
    beta = float(command.split()[1])
    holds(lambda size: gnz(lambda s: beta * INTERACTIONS[cif](s, **{**parameters, length: size})), size=parameters[length])


def test_rhardcore():
    check("rhardcore 1.5 0.6", "hardcore", "hc", 0.7, hc=0.6)


def test_rstrausshard():
    check("rstrausshard 1.5 0.4 0.7 0.3", "straush", "r", 0.8, gamma=0.4, r=0.7, hc=0.3)


def test_rdigglegratton():
    check("rdigglegratton 1.5 0.2 0.8 --kappa 2", "diggra", "rho", 0.9, kappa=2, delta=0.2, rho=0.8)


def test_rdgs():
    check("rdgs 1.8 1", "dgs", "rho", 1.1, rho=1)


def test_rpenttinen():
    check("rpenttinen 1.8 0.03 0.5", "penttinen", "r", 1.1, gamma=0.03, r=0.5)


main(globals())
