"""Gaussian fields, log-Gaussian Cox processes and product shot-noise ones."""

import numpy as np
from harness import Sample, holds, main
from moments import Many, centres, close_pairs, counts, images
from scipy.special import gamma, kv


def matern(z, nu):
    t = np.sqrt(2 * nu) * z
    return t**nu * kv(nu, t) / (2 ** (nu - 1) * gamma(nu))


CORRELATIONS = {
    "exponential": lambda z: np.exp(-z),
    "gauss": lambda z: np.exp(-z * z),
    "stable": lambda z, alpha: np.exp(-z**alpha),
    "gencauchy": lambda z, alpha, beta: (1 + z**alpha) ** (-beta / alpha),
    "matern": matern,
}


def has_covariance(model, nsim, seed, scale, **shape):
    """On oblong pixels of an oblong grid, at lags from one pixel to the whole diagonal."""
    options = " ".join(f"--{name} {value}" for name, value in shape.items())
    z = images(f"rgrf {model} 3 --var 2 --scale {scale} {options} --dim 12,8 -w 0,1.2,0,0.4 -N {nsim} -s {seed}"
               " --digits 6") - 3
    lags = [(1, 0), (0, 1), (2, 3), (5, 1), (11, 0), (11, 7)]
    squares = [((z[:, j:, i:] - z[:, : 8 - j, : 12 - i]) ** 2).mean((1, 2)) / 2 for i, j in lags]
    holds(lambda var, scale, **shape: [z.mean((1, 2)), (z * z).mean((1, 2)) - var, z[1:, 0, 0] * z[:-1, 0, 0]] + [
        found - var * (1 - CORRELATIONS[model](np.hypot(0.1 * i, 0.05 * j) / scale, **shape))
        for (i, j), found in zip(lags, squares)], var=2, scale=scale, **shape)


def test_covariances():
    has_covariance("exponential", 1000, 1, 0.15)
    has_covariance("gauss", 1000, 2, 0.12)
    has_covariance("stable", 1000, 3, 0.2, alpha=1.5)
    has_covariance("gencauchy", 1000, 4, 0.15, alpha=1.2, beta=2)
    has_covariance("matern", 3000, 5, 0.2, nu=0.7)


def test_long_ranges():
    """The smallest torus serves for neither: the first needs a larger, and the second levelling off."""
    has_covariance("gauss", 12000, 6, 1)
    has_covariance("exponential", 700, 7, 10)


def test_large_field():
    z = images("rgrf exponential --scale 0.004 --dim 700,500 -w 0,0.7,0,0.5 --digits 4 -j 3 -s 8")[0]
    holds(lambda scale: [((z[1:] - z[:-1]) ** 2).reshape(-1, 14, 50).mean((0, 2)) / 2 + np.expm1(-0.001 / scale),
                         ((z[:, 1:] - z[:, :-1]) ** 2).reshape(20, -1).mean(1) / 2 + np.expm1(-0.001 / scale)],
          scale=0.004)


def test_lgcp_moments():
    s = Many("rlgcp exponential '2.5 - x' --var 1 --scale 0.3 --dim 4 -w unit -s 9", 50000, 6)
    mu = 2.5 - centres(4) + np.log(8 * np.sinh(1 / 8))  # with the average of exp(-x) over a pixel
    cell = [s.total((s.y < 0.25) & (s.x // 0.25 == i)) for i in range(4)]

    def residuals(var):
        mean = np.exp(mu + var / 2) / 16
        return [s.n - 4 * mean.sum(), cell[0] * (cell[0] - 1) - mean[0] ** 2 * np.exp(var)] + [
            cell[0] * cell[i] - mean[0] * mean[i] * np.exp(var * np.exp(-i / 4 / 0.3)) for i in (1, 2, 3)]

    holds(residuals, var=1)


def test_lgcp_fills_the_window():
    """Coarse pixels hold much of the window without their centres, where the mean is not even defined."""
    model = "rlgcp gauss --var 0.2 --scale 0.3 --dim 3"
    n = counts(f"{model} '3 + 0*sqrt(0.9 - x - y)' -w 'POLYGON((0 0,0.9 0,0 0.9))' -s 10", 4000)
    holds(lambda area: n - area * np.exp(3.1), area=0.405)
    n = counts(f"{model} '1 + 0*sqrt(1 - x^2 - y^2)' --dim 4 -w disc:1 -s 11", 4000)
    holds(lambda area: n - area * np.exp(1.1), area=np.pi)


def test_lgcp_image_mean():
    grid = b"ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 2\nNODATA_value -9\n1 -9 -1\n0 0.5 0\n"
    s = Sample("rlgcp gauss @/dev/fd/3 --var 0.2 --scale 2 --dim 6,4 -N 6000 -s 12 3<&0 </dev/null", grid)
    pixel = s.x // 2 + 3 * (s.y // 2)
    assert not (pixel == 4).any()
    holds(lambda area: [s.total(pixel == p) - area * np.exp(mu + 0.1) for p, mu in {0: 0, 1: 0.5, 3: 1, 5: -1}.items()],
          area=4)


def test_lgcp_mean_varies_within_pixels():
    """An image with a gap on another grid, a slanting step, and a peak that no pixel's centre sees."""
    grid = b"ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n3 -9 2\n"
    s = Sample("rlgcp gauss @/dev/fd/3 --var 0.2 --scale 2 --dim 2,1 -w 0,3,0,1 -q -N 4000 -s 17 3<&0 </dev/null", grid)
    assert not (s.x // 1 == 1).any()
    holds(lambda area: [s.total(s.x < 1) - area * np.exp(3.1), s.total(s.x > 2) - area * np.exp(2.1)], area=1)
    model = "rlgcp gauss --var 0.2 --scale 0.3 --dim 3 -w unit"
    s = Sample(f"{model} 'log(60 * (x + y < 0.8))' --save-lambda lambda.json -N 3000 -s 18")
    assert (s.x + s.y < 0.8).all()
    saved = images("cat lambda.json").mean((1, 2))
    holds(lambda area: [s.n - 60 * area * np.exp(0.1), saved - 60 * area * np.exp(0.1)], area=0.32)
    n = counts(f"{model} '14 - ((x - 0.4)^2 + (y - 0.7)^2) / (2 * 0.002^2)' -s 19", 4000)
    holds(lambda sd: n - 2 * np.pi * sd**2 * np.exp(14.1), sd=0.002)


def test_lgcp_fixed_count_within_a_pixel():
    s = Sample("rlgcp gauss 'log(60 * x * (x < 0.6))' --scale 1 --dim 1 --n-cond 10 -w unit -N 500 -s 20")
    assert (s.n == 10).all() and s.x.max() < 0.6
    holds(lambda mean: s.x - mean, mean=0.4)


def test_saved_intensity_is_the_points_own():
    s = Sample("rlgcp matern 4 --nu 1 --scale 0.2 --dim 5,4 --save-lambda lambda.json -w unit -N 400 -s 13")
    mass = images("cat lambda.json").ravel() / 20
    n = np.bincount((20 * s.sim + 5 * (s.y // 0.25) + s.x // 0.2).astype(int), minlength=len(mass))
    holds(lambda ratio: [n - ratio * mass, (n - mass) ** 2 / mass - 1], ratio=1)


def test_lgcp_fixed_count():
    """One pixel makes a mixed Poisson process, whose level given the count is an integral in one variable."""
    z = np.linspace(-7, 7, 2001)
    for n, region, area in [(0, "--w-cond 0,0.3,0,1", 0.3), (14, "--w-cond disc:0.4,0.5,0.5", 0.16 * np.pi), (9, "", 1)]:
        s = Sample(f"rlgcp gauss 2 --scale 1 --dim 1 --n-cond {n} {region} --save-lambda lambda.json -w unit -N 5000 -s 14")
        level = images("cat lambda.json").ravel()
        inside = s.total(s.x < 0.3 if n == 0 else np.hypot(s.x - 0.5, s.y - 0.5) < (0.4 if region else 1))
        assert (inside == n).all()

        def residuals(ratio):
            weight = np.exp(n * z - area * np.exp(2 + z) - z * z / 2)
            mean = ratio * weight @ np.exp(2 + z) / weight.sum()
            return [level - mean, s.n - n - (1 - area) * mean]

        holds(residuals, ratio=1)


def test_psncp_pairs():
    """With normal kernels, g_12 = (1 + a_12 c_1)(1 + a_21 c_2) and g_11 = (1 + c_1 k_1(0) / kappa_1) *
    exp(kappa_2 a_21^2 c_2 / k_2(0)), where c is the kernel's convolution with itself, over k(0)."""
    s = Sample("rpsncp --lambda 25,20 --kappa 30,40 --omega 0.03,0.02 --alpha '[[0,1.5],[-0.7,0]]' -w unit -N 9000 -s 15")
    one, reach = s.type == 1, 0.04
    cross, own = close_pairs(s, [reach], lambda i, j: one[i] & ~one[j], lambda i, j: one[i] & one[j])
    r = reach * np.sqrt(centres(200))

    def residuals(rate, omega):
        c1, c2 = np.exp(-r * r / (4 * omega**2)) / 2, np.exp(-r * r / (4 * 0.02**2)) / 2
        g11 = (1 + c1 / (2 * np.pi * omega**2 * 30)) * np.exp(40 * 0.7**2 * c2 * 2 * np.pi * 0.02**2)
        return [s.total(one) - rate, s.total(~one) - 20, own - rate**2 * np.pi * reach**2 * g11.mean(),
                cross - rate * 20 * np.pi * reach**2 * ((1 + 1.5 * c1) * (1 - 0.7 * c2)).mean()]

    holds(residuals, rate=25, omega=0.03)


def test_psncp_keeps_its_mean_despite_heavy_tails():
    s = Sample("rpsncp --lambda '20,30*x,10' --kernels cauchy,vargamma,matclust --nu 1 --omega 0.03 --kappa 20"
               " --alpha '[[0,1,-0.5],[-0.8,0,1],[2,1,0]]' --epsth 0.01 -w unit -N 3000 -s 16")
    holds(lambda area: [s.total(s.type == t) - area * mean for t, mean in {1: 20, 2: 15, 3: 10}.items()]
          + [s.total((s.type == 1) & (s.x < 0.05)) - area, s.total((s.type == 2) * s.x) - 10 * area], area=1)


def test_psncp_keeps_the_tail():
    """With one type, the pair correlation is the cluster process's: its kernel convolved with itself."""
    for kernel, within in [("cauchy", lambda z: 1 - (1 + z * z / 4) ** -0.5),
                           ("vargamma --nu 0.001", lambda z: 1 - z**2.002 * kv(2.002, z) / (2**1.002 * gamma(2.002)))]:
        s = Many(f"rpsncp --types 1 --lambda 8 --kappa 1.5 --omega 0.02 --kernels {kernel} -w unit -s 21", 20000, 5)
        radii = [0.05, 0.4]
        found = close_pairs(s, radii)
        holds(lambda rate: [pairs - rate**2 * (np.pi * r * r + within(r / 0.02) / 1.5) for r, pairs in zip(radii, found)],
              rate=8)


main(globals())
