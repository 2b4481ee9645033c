import os
from collections import defaultdict

import numpy as np
from harness import holds, main, run
from mpmath import mp
from scipy import special, stats

TEN_DIGITS = 1e-10


def ppdist(command, values=()):
    return np.array(run(f"ppdist {command}", "\n".join(map(repr, map(float, values))).encode()).split(), float)


def agree(what, got, expected, tolerance=TEN_DIGITS):
    assert np.allclose(got, expected, rtol=tolerance, atol=0), f"{what}: {got} is not {expected}"


def references():
    table = defaultdict(list)
    with open(os.path.join(os.path.dirname(__file__), "../samples/distributions.tsv")) as file:
        for name, *numbers in (line.split("\t") for line in file):
            table[name].append([float(number) for number in numbers])
    return {name: np.array(rows).T for name, rows in table.items()}


def test_values():
    for name, (x, density, lower, upper) in references().items():
        agree(f"d {name}", ppdist(f"d {name}", x), density)
        agree(f"p {name}", ppdist(f"p {name}", x), lower)
        agree(f"upper p {name}", ppdist(f"p {name} --upper-tail", x), upper)


def test_dickman():
    """At zeta = 1 the density is Dickman's function over e^gamma."""
    rho = {2: 1 - np.log(2), 5: 3.54724700456040e-4, 10: 2.77017183772596e-11, 20: 2.46178282876492e-29}
    agree("rho", ppdist("d pakes --zeta 1", rho) * np.exp(np.euler_gamma), list(rho.values()))


def test_quantiles():
    levels = np.array([1e-250, 1e-20, 1e-3, 0.3, 0.5, 0.9, 1 - 1e-9])
    for tail in "", "--upper-tail":
        for name in "knn", "knn --k 400 --d 3", "pakes --zeta 0.9", "pakes --zeta 30", "pakes --zeta 3000":
            agree(f"{name} {tail}", ppdist(f"p {name} {tail}", ppdist(f"q {name} {tail}", levels)), levels)
        for name in ("poistrunc --lambda 2 --minimum 4", "poistrunc --lambda 1e6", "mixpois --mu 4 --sd 0.5",
                     "cellnumber --mu 300.5"):
            q = ppdist(f"q {name} {tail}", levels)
            at, before = np.split(ppdist(f"p {name} {tail}", np.concatenate([q, q - 1])), 2)
            sign = -1 if tail else 1
            assert (sign * at >= sign * levels).all() and (sign * before < sign * levels).all(), f"{name} {tail}"
            assert (ppdist(f"q {name} {tail}", at) == q)[(0 < at) & (at < 1)].all(), f"{name} {tail}"


def test_reciprocal_moment():
    mp.dps = 40
    means = [1e-20, 1e-3, 0.8, 10, 49.9, 50.1, 700, 1e9]
    agree("recip-enzpois", ppdist("recip-enzpois", means),
          [float((mp.ei(m) - mp.log(m) - mp.euler) / mp.expm1(m)) for m in means], 1e-14)


def test_gauss_hermite():
    for order in 1, 2, 5, 30, 200:
        nodes, weights = special.roots_hermitenorm(order)
        agree(order, ppdist(f"gauss-hermite 'exp(x)' 'abs(x)' --mu 1 --sd 3 --order {order}"),
              [np.average(f(1 + 3 * nodes), weights=weights) for f in (np.exp, np.abs)], 1e-12)
    agree("adaptive", ppdist("gauss-hermite --adaptive 'exp(9*x)' 'abs(x)' 'x>0.001' 'x>30' 'log(abs(x))' 'cos(3*x)'"),
          [np.exp(40.5), np.sqrt(2 / np.pi), stats.norm.sf(0.001), stats.norm.sf(30), -(np.euler_gamma + np.log(2)) / 2,
           np.exp(-4.5)])


def draws(name, count, seed):
    return ppdist(f"r {name} {count} -s {seed}")


def test_random_knn():
    r = draws("knn --k 3 --d 3 --lambda 50", 20000, 1)

    def residuals(k, rate):
        u = stats.gamma.cdf(rate * 4 / 3 * np.pi * r**3, k)
        return [u - 1 / 2, u**2 - 1 / 3]

    holds(residuals, k=3, rate=50)


def test_random_pakes():
    """The nth cumulant is zeta / n."""
    for seed, mean in enumerate([0.4, 6]):
        x = draws(f"pakes --zeta {mean}", 60000, seed)
        holds(lambda zeta: [x - zeta, (x - zeta) ** 2 - zeta / 2, (x - zeta) ** 3 - zeta / 3], zeta=mean)


def test_random_mixpois():
    n = draws("mixpois --mu 2 --sd 0.7", 100000, 2)
    holds(lambda mu, sd: [n - np.exp(mu + sd**2 / 2), n * (n - 1) - np.exp(2 * mu + 2 * sd**2)], mu=2, sd=0.7)


def test_random_poistrunc():
    for seed, (mean, least, method) in enumerate([(0.8, 1, "harding"), (1, 2, "harding"), (1, 2, "transform"), (3, 0, "harding"),
                                                  (0.3, 2, "harding"), (40, 50, "harding"), (40, 35, "harding")]):
        n = draws(f"poistrunc --lambda {mean} --minimum {least} --method {method}", 150000 if mean < 2 else 20000, seed)
        assert n.min() == least

        def residuals(rate):
            kept = stats.poisson.sf([least - 1, least - 2, least - 3], rate)
            return [n - rate * kept[1] / kept[0], n * (n - 1) - rate**2 * kept[2] / kept[0]]

        holds(residuals, rate=mean)


def test_random_cellnumber():
    n = draws("cellnumber --nmax 4 --mu 2.5", 30000, 3)
    holds(lambda mu: [n - mu, (n - mu) ** 2 - mu], mu=2.5)
    n = draws("cellnumber --nmax 3", 100000, 4)
    holds(lambda most: [(n == 0) - 1 / most, (n == 3) - 1 / (most * (most - 1))], most=3)


main(globals())
