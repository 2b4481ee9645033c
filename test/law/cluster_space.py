"""The four kernels in boxes and on tori."""

import numpy as np
from harness import Sample, holds, main
from moments import Many, counts
from scipy import stats
from scipy.special import gammaln

KERNELS = ["thomas", "matclust", "cauchy", "vargamma"]
CUBE = "-w 0,1,0,1,0,1"


def within(kernel, z, shape=0.75):
    """The chance that a displacement in space is shorter than z scales."""
    g = stats.gamma.ppf((np.arange(4000) + 0.5) / 4000, shape)
    return {"thomas": lambda: stats.chi2.cdf(z * z, 3), "matclust": lambda: min(z, 1) ** 3,
            "cauchy": lambda: stats.f.cdf(z * z / 3, 3, 1),
            "vargamma": lambda: stats.chi2.cdf(z * z / (2 * g), 3).mean()}[kernel]()


def siblings_within(kernel, z):
    if kernel == "matclust":
        return z**3 - 9 * z**4 / 16 + z**6 / 32
    return within(kernel, z / {"thomas": 2**0.5, "cauchy": 2, "vargamma": 1}[kernel], 1.5)


def places(s):
    return np.column_stack([s.columns[axis] for axis in "xyz" if axis in s.columns])


def offsets(s):
    """Each pair's replicate, and its distances along the axes."""
    p, found = places(s), []
    for lag in range(1, s.n.max()):
        same = np.flatnonzero(s.sim[lag:] == s.sim[:-lag])
        found.append((s.sim[same], abs(p[same + lag] - p[same])))
    return [np.concatenate(column) for column in zip(*found)]


def test_pairs_and_edge():
    for kernel, options in zip(KERNELS, ["", "--algorithm bk"] * 2):
        s = Sample(f"r{kernel} 4 0.08 3 {options} {CUBE} -N 12000 -s 1")
        sim, d = offsets(s)
        r, weight = np.linalg.norm(d, axis=1), 2 / (1 - d).prod(1)
        pairs = {reach: np.bincount(sim, weight * (r < reach), len(s.n)) for reach in (0.08, 0.14)}
        rim = s.total(abs(places(s) - 0.5).max(1) > 0.47) / (1 - 0.94**3)
        holds(lambda mu, scale: [s.n - 4 * mu, rim - 4 * mu] + [
            found - 4 * mu**2 * (16 / 3 * np.pi * reach**3 + siblings_within(kernel, reach / scale))
            for reach, found in pairs.items()], mu=3, scale=0.08)


def test_saved_parents_near_and_far():
    """So many parents make the engine draw some directly, and the rest from the kernel's tail."""
    for kernel in KERNELS:
        s = Sample(f"r{kernel} 2000 0.07 10 {CUBE} --save-parents parents.bin -N 20 -s 2")
        parents = Sample("cat parents.bin #")
        row = (np.cumsum(parents.n) - parents.n)[s.sim] + s.parent.astype(int) - 1
        r = np.linalg.norm(places(s) - places(parents)[row], axis=1)
        holds(lambda scale: [(r < reach) - within(kernel, reach / scale) for reach in (0.04, 0.06, 0.2, 0.4)
                             if reach < 0.1 or kernel != "matclust" and reach < 0.3 or kernel == "cauchy"], scale=0.07)
        holds(lambda rate: s.n - rate, rate=20000)


def test_huge_scale():
    """The kernel is level across the box, and mu is so large that siblings still meet in it."""
    overlaps = [(4 * np.pi) ** -1.5, 3 / (4 * np.pi), 1 / (8 * np.pi**2), np.exp(gammaln(2.5) - gammaln(4)) * (4 * np.pi) ** -1.5]
    for kernel, overlap in zip(KERNELS, overlaps):
        mu = 2e12 / overlap
        n = counts(f"r{kernel} {2 / mu} 1e4 {mu} {'--nu 1' * (kernel == 'vargamma')} {CUBE} -s 3", 30000)
        holds(lambda rate, scale: [n - rate, (n - rate) ** 2 - n - rate * mu * overlap / scale**3], rate=2, scale=1e4)


def test_varying_kappa_and_mu():
    """The kernel damps a wave in kappa by its characteristic function, on a torus too."""
    for options in ("", "--periodic", "--algorithm naive"):
        s = Sample(f"rthomas '300*(1+sin(2*pi*z))' 0.17 '0.2+0.6*y' {options} {CUBE} -N 800 -s 4")
        holds(lambda rate, scale: [s.n - rate / 2, s.total(s.y) - rate * 0.3,
                                   s.total(np.sin(2 * np.pi * s.z)) - rate / 4 * np.exp(-2 * (np.pi * scale) ** 2)],
              rate=300, scale=0.17)


def test_torus():
    """No offspring is lost, and the sum of exp(2 pi i x) has the variance that the kernel's transform gives."""
    transforms = {"thomas": lambda t: np.exp(-t * t / 2), "cauchy": lambda t: np.exp(-t),
                  "vargamma": lambda t: (1 + t * t) ** -0.75, "matclust": lambda t: 3 * (np.sin(t) - t * np.cos(t)) / t**3}
    for kernel, window, scale in [("thomas", "-w 2,3,0,1", 0.17), ("cauchy", "-w 2,3,0,1", 0.15),
                                  ("vargamma", CUBE, 0.17), ("matclust", CUBE, 0.35)]:
        s = Many(f"r{kernel} 2 {scale} 10 --periodic {window} -s 5", 25000, 4)
        power = sum(s.total(np.cos(2 * np.pi * x)) ** 2 + s.total(np.sin(2 * np.pi * x)) ** 2 for x in places(s).T)
        power = power / places(s).shape[1] - s.n
        holds(lambda mu, scale: [s.n - 2 * mu, (s.n - 20) ** 2 - 2 * mu * (1 + mu),
                                 power - 2 * (mu * transforms[kernel](2 * np.pi * scale)) ** 2], mu=10, scale=scale)
    s = Sample(f"rthomas 100 1e30 10 --periodic {CUBE} -N 20 -s 6")
    holds(lambda side: [s.z - side / 2, s.z**2 - side**2 / 3], side=1)


def test_given_parents_and_fixed_count():
    s = Sample(f"rthomas --parents - 0.1 20 {CUBE} -N 2000 -s 7", b"x,y,z\n0.5,0.5,0\n")
    holds(lambda mu, scale: [s.n - mu / 2, s.z**2 - scale**2], mu=20, scale=0.1)
    model = f"rcauchy 1 0.3 8 {CUBE}"
    free = Many(f"{model} -s 8", 80000, 5)
    inside = free.total(free.z < 0.3)
    rest = (free.n - inside)[inside == 3]
    s = Many(f"{model} --n-cond 3 --w-cond 0,1,0,1,0,0.3 -s 9", len(rest))
    assert (s.total(s.z < 0.3) == 3).all()
    holds(lambda ratio: s.n - 3 - ratio * rest, ratio=1)


main(globals())
