"""The four kernels' processes. The variance-gamma kernel's shape is nu + 1, which is 0.75 by default."""

import numpy as np
from harness import Sample, holds, main, run, table_of
from moments import Many, centres, close_pairs, counts, images
from scipy.special import gamma, gammaln, j1, kv

KERNELS = ["thomas", "matclust", "cauchy", "vargamma"]


def density(kernel, r, s, shape=0.75):
    z, nu = r / s, shape - 1
    return {"thomas": lambda: np.exp(-z * z / 2) / 2, "matclust": lambda: 1.0 * (z <= 1),
            "cauchy": lambda: (1 + z * z) ** -1.5 / 2,
            "vargamma": lambda: z**nu * kv(nu, z) / (2**shape * gamma(shape))}[kernel]() / (np.pi * s * s)


def tail(kernel, z, shape=0.75):
    return {"thomas": lambda: np.exp(-z * z / 2), "matclust": lambda: max(1 - z * z, 0),
            "cauchy": lambda: (1 + z * z) ** -0.5,
            "vargamma": lambda: z**shape * kv(shape, z) / (2 ** (shape - 1) * gamma(shape))}[kernel]()


def siblings_within(kernel, z, shape=0.75):
    """The distribution of the distance between two offspring of one parent."""
    if kernel == "matclust":
        t = min(z / 2, 1)
        return 1 + ((8 * t * t - 2) * np.arccos(t) - 2 * t * (1 + 2 * t * t) * np.sqrt(1 - t * t)) / np.pi
    return 1 - tail(kernel, z / {"thomas": 2**0.5, "cauchy": 2, "vargamma": 1}[kernel], 2 * shape)


def overlap(kernel, s, shape=0.75):
    """The integral of the kernel's square."""
    return {"thomas": 1 / 4, "matclust": 1, "cauchy": 1 / 8, "vargamma": 1 / (8 * shape - 4)}[kernel] / (np.pi * s * s)


def has_k_function(kernel, options, kappa, scale, mu, nsim, multiples=(0.6, 1.2, 2.4), **more):
    command = f"r{kernel} {kappa} {scale} {mu} {options} -w unit"
    s = Many(command, nsim) if kappa * mu < 20 else Sample(f"{command} -N {nsim}")
    radii = [scale * z for z in multiples]
    pairs = close_pairs(s, radii)
    edge = np.minimum(np.minimum(s.x, 1 - s.x), np.minimum(s.y, 1 - s.y))
    rims = {width: s.total(edge < width) / (1 - (1 - 2 * width) ** 2) for width in (min(scale, 0.1) / 2, 0.1, 0.5)}
    holds(lambda kappa, scale, mu, **more: [rim - kappa * mu for rim in rims.values()] + [
        found - kappa * mu**2 * (kappa * np.pi * r * r + siblings_within(kernel, r / scale, **more))
        for r, found in zip(radii, pairs)], kappa=kappa, scale=scale, mu=mu, **more)


def test_k_function_and_edge():
    for kernel in KERNELS[:3]:
        has_k_function(kernel, "-s 1", 10, 0.03, 3, 6000)
    has_k_function("vargamma", "-s 1", 10, 0.03, 3, 6000, shape=0.75)
    has_k_function("vargamma", "--nu 2 -s 2", 10, 0.01, 4, 8000, (1.2, 2.4, 5), shape=3)


def test_algorithms_agree():
    for kernel in KERNELS:
        has_k_function(kernel, "--algorithm bk -s 3", 10, 0.03, 3, 5000)
        # The Cauchy tail beyond this margin holds 0.05% of the points.
        naive = ("--expand 2", 10, 0.001) if kernel == "cauchy" else ("", 10, 0.03)
        has_k_function(kernel, "--algorithm naive -s 4 " + naive[0], *naive[1:], 3, 5000)


def test_naive_is_cut_off_where_asked():
    """With no margin, the share that stays in an interval is 1 - 2 s / sqrt(2 pi)."""
    n = counts("rthomas 10 0.12 3 --algorithm naive --expand 0 -w unit -s 5", 3000)
    holds(lambda rate: n - rate * (1 - 0.24 / np.sqrt(2 * np.pi)) ** 2, rate=30)


def test_tiny_scale():
    for kernel in KERNELS:
        has_k_function(kernel, "-s 6", 500, 1e-4, 3, 150)


def test_huge_scale():
    """The kernel is level across the window, and mu is so large that siblings still meet in it."""
    for kernel, shape in [(k, 0.75) for k in KERNELS[:3]] + [("vargamma", 1.5)]:
        mu = 2 / overlap(kernel, 1e4, shape)
        nu = "--nu 0.5" * (kernel == "vargamma")
        n = counts(f"r{kernel} {2 / mu} 1e4 {mu} {nu} -w unit -s 7", 60000)
        holds(lambda rate, scale: [n - rate, (n - rate) ** 2 - n - rate * mu * overlap(kernel, scale, shape)],
              rate=2, scale=1e4)


def test_infinite_density_at_the_window_scale():
    has_k_function("vargamma", "--nu -0.75 -s 8", 3, 1, 4, 30000, (1e-3, 0.02, 0.2), shape=0.25)


def test_varying_kappa_and_mu():
    """The kernel damps a wave in kappa by its characteristic function."""
    damping = {"thomas": lambda t: np.exp(-t * t / 2), "matclust": lambda t: 2 * j1(t) / t,
               "cauchy": lambda t: np.exp(-t), "vargamma": lambda t: (1 + t * t) ** -0.75}
    for kernel in KERNELS:
        scale = 0.35 if kernel == "matclust" else 0.17
        s = Sample(f"r{kernel} '300*(1+sin(2*pi*x))' {scale} '0.2+0.6*y' -w unit -N 2500 -s 9")
        wave, height = s.total(np.sin(2 * np.pi * s.x)), s.total(s.y)
        holds(lambda rate, scale: [s.n - rate / 2, height - rate * 0.3,
                                   wave - rate / 4 * damping[kernel](2 * np.pi * scale)], rate=300, scale=scale)


def test_unbounded_kappa():
    n = counts("rthomas '10*exp(x)' 0.2 1 -w unit -q -s 10", 4000)
    holds(lambda rate: n - rate * np.expm1(1) * np.exp(0.2**2 / 2), rate=10)


def test_polygon():
    """A triangle of area 18 and centroid (2, 2), less a unit square centred on (1.5, 1.5)."""
    s = Sample("rcauchy 1 0.7 2 -w 'POLYGON((0 0,6 0,0 6),(1 1,2 1,2 2,1 2))' -N 2000 -s 11")
    holds(lambda rate: [s.n - 17 * rate, s.total(s.x) - 34.5 * rate], rate=2)


def test_thin_window():
    """A slanting strip, for which the parents are drawn in a mask."""
    for kernel, scale in [("thomas", 0.04), ("cauchy", 0.01)]:
        s, parents, row = with_parents(f"r{kernel} 30 {scale} 5 -w 'POLYGON((0 0,0.2 0,10.2 10,10 10))' -N 600 -s 21")
        far = np.hypot(s.x - parents.x[row], s.y - parents.y[row])
        holds(lambda rate, scale: [s.n - 2 * rate, s.total(s.x - s.y < 0.02) - rate / 5] + [
            s.total(far > r) - 2 * rate * tail(kernel, r / scale) for r in (0.05, 0.1, 0.13)], rate=150, scale=scale)


def with_parents(command):
    s = Sample(command + " --save-parents parents.bin")
    parents = Sample("cat parents.bin #")
    return s, parents, (np.cumsum(parents.n) - parents.n)[s.sim] + s.parent.astype(int) - 1


def test_saved_parents():
    for kernel in KERNELS:
        s, parents, row = with_parents(f"r{kernel} 20 0.3 1.5 -w unit -N 2000 -s 12")
        assert len(set(row)) == len(parents.x)
        z = np.hypot(s.x - parents.x[row], s.y - parents.y[row])
        near = {r: s.total(z < r) for r in (0.15, 0.25, 0.6)}
        holds(lambda scale: [found - 30 * (1 - tail(kernel, r / scale)) for r, found in near.items()], scale=0.3)
    s, parents, row = with_parents("rthomas 10 0.05 1 --all-parents --expand 0.25 -w unit -N 2000 -s 13")
    holds(lambda kappa: [parents.n - kappa * 1.5**2, s.n - kappa], kappa=10)


def test_given_parents():
    """One parent is on the window's edge, and another is outside it."""
    s = Sample("rthomas --parents - 0.1 '20*y' -w 0,2,0,2 -N 3000 -s 14", b"x,y\n1,1\n0,0.5\n2.1,1.5\n")
    middle = abs(s.x - 1) < 0.5
    holds(lambda mu, scale: [s.total(middle) - mu, s.total(s.x < 0.5) - mu / 4, s.total(s.x > 1.5) - 1.5 * mu * 0.158655,
                             s.total(middle * (s.x - 1) ** 2) - mu * scale**2], mu=20, scale=0.1)
    s = Sample("rthomas --parents - 0.1 8 --n-cond 30 --w-cond 0,1,0,2 -w 0,2,0,2 -N 6000 -s 15", b"x,y\n1,1\n0.5,0.5\n")
    assert (s.total(s.x < 1) == 30).all()
    holds(lambda mu, share: [s.total(s.x > 1) - mu / 2, s.total((s.x < 1) & (s.x + s.y > 1.5)) - 30 * share],
          mu=8, share=1 / 3)


def test_fixed_count():
    """Tiny clusters are whole. Given n points, the number of parents k has weight Pois(k; kappa) Pois(n; k mu),
    and two points are siblings with probability 1/k. The first count is one that takes a tilt."""
    for n, kappa, mu, nsim in [(6, 12, 5, 12000), (25, 8, 3, 3000), (40, 8, 3, 2000)]:
        s = Sample(f"rmatclust {kappa} 1e-6 {mu} --n-cond {n} --w-cond 0,1,0,1 -w 0,1.25,0,1 -N {nsim} -s 16")
        assert (s.total(s.x < 1) == n).all()
        i, _, _ = s.pairs(3e-6)
        siblings, k = np.bincount(s.sim[i], s.x[i] < 1, nsim) / (n * (n - 1)), np.arange(1.0, 80)

        def residuals(mu):
            weight = np.exp(k * (np.log(kappa) - mu) - gammaln(k + 1) + n * np.log(k))
            return [siblings - weight @ (1 / k) / weight.sum(), s.total(s.x > 1) - kappa * mu / 4]

        holds(residuals, mu=mu)


def test_fixed_count_in_a_part():
    """Wide clusters tie the rest of the window to the count, as in the free patterns that happen to have it."""
    model = "rthomas 1 0.5 8 -w unit"
    free = Many(f"{model} -s 17", 60000, 5)
    inside = free.total(free.x < 0.3)
    for n in (0, 3):
        rest = (free.n - inside)[inside == n]
        s = Many(f"{model} --n-cond {n} --w-cond 0,0.3,0,1 -s 18", len(rest))
        assert (s.total(s.x < 0.3) == n).all()
        if n:
            holds(lambda ratio: s.n - n - ratio * rest, ratio=1)
        else:
            assert abs(np.mean(s.n - rest)) < 4 * np.std(s.n - rest) / np.sqrt(len(rest))


def test_random_intensity():
    """Barren parents count: without them the mean would be far lower. Given it, the points are Poisson."""
    for kernel, scale, options in [("thomas", 0.3, ""), ("matclust", 0.5, ""), ("cauchy", 0.2, "--algorithm bk")]:
        s = Sample(f"r{kernel} 6 {scale} 2 {options} --dim 6 --save-lambda lambda.json -w unit -N 2000 -s 19")
        field = images("cat lambda.json")
        mass, corner = field.mean((1, 2)), field[:, 0, 0]
        spread = ((field - 12) ** 2).mean((1, 2)) - 24 * overlap(kernel, scale)
        assert abs(spread.mean()) < 4 * spread.std() / np.sqrt(len(spread))
        holds(lambda rate: [mass - rate, corner - rate, s.n - mass, (s.n - mass) * (mass - 12)], rate=12)


def test_random_intensity_of_countless_parents():
    for kernel in KERNELS:
        field = images(f"r{kernel} 10 1e4 '3*x' --lambda-only --dim 2 -w unit -s 20")
        assert np.allclose(field, 30 * centres(2), rtol=2e-3, atol=0), (kernel, field)


def test_clusterfield():
    """With this many points, the distant ones are interpolated."""
    x, y = np.random.default_rng(1).random((2, 300))
    table = table_of(x, y)
    r = np.hypot(centres(48)[None, :, None] - x, centres(40)[:, None, None] - y)
    for kernel, scale in zip(KERNELS, (0.06, 0.4, 0.03, 0.05)):
        model = kernel + " --nu 0.5" * (kernel == "vargamma")
        field = images(f"clusterfield {model} {scale} --mu 1+x --dim 48,40 -w unit", table)[0]
        exact = density(kernel, r, scale, 1.5).sum(2) * (1 + centres(48))
        assert np.allclose(field, exact, rtol=1e-5, atol=0), (kernel, abs(field / exact - 1).max())
    field = images("clusterfield 'exp(-r/scale)*(x>0)' 0.2 --dim 48,40 -w unit", table)[0]
    assert np.allclose(field, (np.exp(-r / 0.2) * (centres(48)[:, None] > x)).sum(2), rtol=1e-12)


def test_clusterfield_of_thousands():
    """These go through a mesh, but for the narrow kernel."""
    x, y = np.random.default_rng(2).random((2, 9000))
    table = table_of(x, y)
    for kernel, scale, dim in [("thomas", 0.2, 16), ("thomas", 0.01, 64), ("thomas", 0.15, 256), ("cauchy", 0.2, 16)]:
        every = slice(None, None, dim // 8 + 1)
        r = np.hypot(centres(dim)[None, every, None] - x, centres(dim)[every, None, None] - y)
        field = images(f"clusterfield {kernel} {scale} --dim {dim} -w unit -q", table)[0]
        exact = density(kernel, r, scale).sum(2)
        assert np.allclose(field[every, every], exact, rtol=1e-5, atol=0), (kernel, scale)


def test_clusterkernel():
    r = np.array([1e-9, 1e-4, 0.03, 0.1, 0.7, 3])
    for kernel, shape in [(k, 0.75) for k in KERNELS] + [("vargamma", a) for a in (0.02, 1, 3, 21)]:
        command = f"clusterkernel {kernel} 0.2 " + f"--nu {shape - 1}" * (kernel == "vargamma")
        found = np.array(run(f"{command} --at {','.join(map(str, r))}").split(), float)
        assert np.allclose(found, density(kernel, r, 0.2, shape), rtol=1e-10, atol=0), (kernel, shape)
        for p in (0.9, 1e-3, 1e-14) * (kernel != "matclust"):
            radius, within = map(float, run(f"{command} --radius --thresh {p} --precision").split())
            assert np.allclose([tail(kernel, radius / 0.2, shape) / p, within + p], 1, rtol=1e-9), (kernel, shape, p)


main(globals())
