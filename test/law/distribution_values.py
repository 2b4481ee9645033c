"""Prints test/samples/distributions.tsv: values from mpmath, by methods that ppdist does not use.

A row is a distribution with its options, x, the density, P(X <= x) and P(X > x). It takes a minute or two.
"""

from mpmath import mp, mpf

mp.dps = 40


def poisson_mass(k, mean):
    return mp.exp(k * mp.log(mean) - mean - mp.loggamma(k + 1)) if mean else mpf(k == 0)


def poisson_tails(k, mean):
    """P(N <= k) and P(N > k), the smaller by its hypergeometric series."""
    if k + 1 >= mean:
        above = poisson_mass(k + 1, mean) * mp.hyp1f1(1, k + 2, mean, maxterms=10**7)
        return 1 - above, above
    below = poisson_mass(k, mean) * mp.hyp2f0(1, -k, -1 / mpf(mean), maxterms=10**7, force_series=True)
    return below, 1 - below


def knn(r, k, d, intensity):
    mean = intensity * mp.pi ** (mpf(d) / 2) / mp.gamma(mpf(d) / 2 + 1) * mpf(r) ** d
    return d * k * poisson_mass(k, mean) / r, *poisson_tails(k - 1, mean)[::-1]


def poistrunc(k, mean, minimum):
    lost, kept = poisson_tails(minimum - 1, mean) if minimum else (0, 1)
    below, above = poisson_tails(k, mean)
    return poisson_mass(k, mean) / kept, (below - lost if minimum < mean else kept - above) / kept, above / kept


def mixpois(k, mu, sd, link=mp.exp, inverse=mp.log):
    """The tails are integrated by parts, as P(N <= k) = P(Gamma(k + 1) > mean)."""
    def around_peak(f):
        grid = [mp.exp(mpf(i) / 8) for i in range(-480, 240)] + [k + 1 + mp.sqrt(k + 1) * i / 2 for i in range(-80, 81)]
        grid += [link(mu + mpf(sd) * i / 2) for i in range(-80, 81)]
        grid = sorted(g for g in grid if g > 0)
        heights = [f(g) * g for g in grid]
        top = max(heights)
        kept = [i for i, h in enumerate(heights) if h > top * 1e-22]
        knots = grid[max(kept[0] - 1, 0) : kept[-1] + 2]
        return top * mp.quad(lambda t: f(t) / top, knots, method="gauss-legendre", maxdegree=3)

    def standard(t):
        return (inverse(t) - mu) / sd

    slope = (lambda t: 1 / t) if link is mp.exp else (lambda t: 1)
    atom = mp.ncdf(-mpf(mu) / sd) if link is not mp.exp and k == 0 else 0
    return (atom + around_peak(lambda t: poisson_mass(k, t) * mp.npdf(standard(t)) * slope(t) / sd),
            around_peak(lambda t: poisson_mass(k, t) * mp.ncdf(standard(t))),
            around_peak(lambda t: poisson_mass(k, t) * mp.ncdf(-standard(t))))


def pakes_near(x, zeta):
    """Up to 3, from F(x) / x^zeta = C - zeta Integral from 1 to x of F(t - 1) / t^(zeta + 1)."""
    zeta = mpf(zeta)
    c = mp.exp(-zeta * mp.euler) / mp.gamma(1 + zeta)

    def cdf(t):
        if t <= 1:
            return c * t**zeta if t > 0 else 0
        if t <= 2:
            w = 1 - 1 / t
            return c * t**zeta * (1 - zeta * w ** (zeta + 1) / (zeta + 1) * mp.hyp2f1(1, zeta + 1, zeta + 2, w))
        return t**zeta * (cdf(mpf(2)) / 2**zeta - zeta * mp.quad(lambda s: cdf(s - 1) / s ** (zeta + 1), [2, t]))

    x = mpf(x)
    return zeta * (cdf(x) - cdf(x - 1)) / x, cdf(x), 1 - cdf(x)


def pakes_far(x, zeta):
    """By inverting the Laplace transform along the line through its saddle point."""
    def cumulant(s):
        return zeta * s * mp.hyp2f2(1, 1, 2, 2, s)

    saddle = mp.findroot(lambda s: mp.log(zeta * mp.expm1(s) / s / x), (-mpf(zeta) / x - 1, 30), solver="anderson")
    step = min(abs(saddle), 1 / mp.sqrt(mp.diff(cumulant, saddle, 2))) / 8
    density = tail = 0
    for i in range(10**5):
        s = mp.mpc(saddle, i * step)
        term = mp.exp(cumulant(s) - s * x) * step / mp.pi / (1 if i else 2)
        density, tail = density + term.real, tail + (term / s).real
        swing = 2 * zeta * mp.exp(saddle) / abs(s)  # of the terms' logarithm, every 2 pi
        if abs(term) * mp.exp(swing if saddle > 2 else 0) < density * 1e-15:
            return (density, 1 - tail, tail) if saddle > 0 else (density, -tail, 1 + tail)
    raise ArithmeticError(f"no convergence at {x}, {zeta}")


def cellnumber(k, most, mu):
    """By multiplying out the generating function, a cell at a time."""
    cell = {0: mpf(1) / most, 1: mpf(most - 2) / (most - 1), most: mpf(1) / (most * (most - 1))}
    share, mass = mpf(mu) - int(mu), {}
    for n, p in cell.items():
        for j in range(n + 1):
            mass[j] = mass.get(j, 0) + p * mp.binomial(n, j) * share**j * (1 - share) ** (n - j)
    for _ in range(int(mu)):
        last, mass = mass, {}
        for j, q in last.items():
            for n, p in cell.items():
                mass[j + n] = mass.get(j + n, 0) + p * q
    return mass.get(k, 0), sum(p for j, p in mass.items() if j <= k), sum(p for j, p in mass.items() if j > k)


def rows(command, function, parameters, values):
    for x in values:
        print(command, repr(x), *(mp.nstr(v, 16) for v in function(x, *parameters)), sep="\t", flush=True)


def main():
    for k, d, intensity, values in [
            (1, 2, 1, [1e-140, 1e-8, 0.5, 14]), (1, 1, 3, [1e-300, 0.1, 100]), (3, 2, 100, [1e-30, 0.1, 1.4]),
            (5, 3, 1e-9, [1, 1000, 5000]), (2, 64, 10, [0.1, 2, 2.2]), (1000, 2, 1, [9, 17.8, 28]),
            (150000, 2, 1, [209, 218.5, 228]), (10**6, 2, 1, [554, 564.2, 565, 574]), (10**8, 1, 0.5, [9.97e7, 1.00001e8])]:
        rows(f"knn --k {k} --d {d} --lambda {intensity}", knn, (k, d, intensity), values)
    for mean, minimum, values in [
            (1, 2, [2, 3, 150]), (1e-12, 1, [1, 2, 20]), (0.8, 0, [0, 5]), (30, 10, [10, 11, 30, 300]),
            (900, 1, [80, 900, 2000]), (0.5, 10**6, [10**6, 10**6 + 30]), (10**6, 999000, [999000, 1000500, 1030000]),
            (10**6, 1015000, [1015000, 1015100, 1035000])]:
        rows(f"poistrunc --lambda {mean} --minimum {minimum}", poistrunc, (mean, minimum), values)
    for mu, sd, values in [(2.302585092994046, 1, [0, 10, 1000, 10**6]), (0, 0.01, [0, 3, 100]), (-5, 3, [0, 1, 10**8]),
                           (9, 0.2, [10, 8000, 10**6])]:
        rows(f"mixpois --mu {mu} --sd {sd}", mixpois, (mu, sd), values)
    for mu, sd, values in [(10, 1, [0, 7, 100]), (1, 2, [0, 2, 60])]:
        rows(f"mixpois --mu {mu} --sd {sd} --invlink identity", mixpois, (mu, sd, mpf, mpf), values)
    for zeta, near, far in [
            (1e-4, [1e-200, 0.5, 1, 1.5, 2, 2.5], []), (0.05, [1e-9, 1.000000001, 1.99, 2.001, 3], [60.5]),
            (0.5, [0.3, 1.001, 2.7], [45, 80.25]), (1, [1, 2, 3], [50, 100]), (1.5, [1e-100, 1.2, 2.2], [60.125]),
            (7.3, [0.01, 1.5, 2.9], [40, 150]), (19.9, [1.03], [10, 21, 70]), (20.1, [1.03, 2.01], [19, 200]),
            (140, [1.5, 2.5], [30, 141, 500]), (200, [], [5, 12.5, 190]), (999, [], [400, 1010, 1850]),
            (1000, [], [330.5, 990, 1900]), (10**6, [], [975000.5, 1000100, 1026000])]:
        rows(f"pakes --zeta {zeta}", pakes_near, (zeta,), near)
        rows(f"pakes --zeta {zeta}", pakes_far, (zeta,), far)
    for most, mu, values in [(10, 1, [0, 1]), (10, 0.25, [0, 1, 9]), (2, 3.5, [0, 3, 7]), (3, 2, [1, 4]),
                             (10, 120.75, [0, 120, 400, 1200]), (1000, 2.5, [2, 500, 1400, 2800])]:
        rows(f"cellnumber --nmax {most} --mu {mu}", cellnumber, (most, mu), values)


main()
