"""ppfit against plain calculations, and against the parameters that made its input."""

import json

import numpy as np
from harness import LIMIT, Sample, main, run


class Fits:
    """The fits that a command writes. fits["kappa"] has each one's estimate, and fits.se its errors."""

    def __init__(self, command, stdin=b""):
        self.records = [json.loads(line) for line in run(command + " -q", stdin).splitlines()]
        rows = [{row[0]: row[1:] for row in record["data"]} for record in self.records]
        table = {name: np.array([each[name] for each in rows], float) for name in rows[0] if name != "unsound"}
        self.estimate = {name: values[:, 0] for name, values in table.items()}
        self.se = {name: values[:, 1] for name, values in table.items()}

    def __getitem__(self, name):
        return self.estimate[name]


def close(got, wanted, tolerance):
    assert np.allclose(got, wanted, rtol=tolerance, atol=0), f"{got} is not within {tolerance} of {wanted}"


def newton(data, nodes, weight):
    """The coefficients, errors and value at the maximum of a log-linear likelihood."""
    beta = np.zeros(data.shape[1])
    beta[0] = np.log(len(data) / weight.sum())
    for _ in range(12):
        mass = weight * np.exp(nodes @ beta)
        information = nodes.T @ (nodes * mass[:, None])
        beta += np.linalg.solve(information, data.sum(0) - nodes.T @ mass)
    return beta, np.sqrt(np.diag(np.linalg.inv(information))), (data @ beta).sum() - mass.sum()


def lattice(side, lo=0.0, hi=1.0):
    steps = lo + (hi - lo) * (np.arange(side) + 0.5) / side
    return [axis.ravel() for axis in np.meshgrid(steps, steps)]


def test_poisson():
    """A triangle that cuts pixels, with an image, a slope and a step, in UTM coordinates."""
    east, north = 500000, 7000000
    window = f"'POLYGON(({east} {north},{east + 1} {north},{east} {north + 1},{east} {north}))'"
    run(f"ppimage 'sin(9*(x-{east}))*(y-{north})' -w {east},{east + 1},{north},{north + 1} --dim 5 -o z.json")
    make = f"rpoispp '4000*exp(z+(x-{east}))' -D z=@z.json -w {window} -s 1"
    points = Sample(make)
    fit = Fits(f"{make} | ppfit poisson --trend 'z,x,y>{north}.37' -D z=@z.json")

    def terms(x, y):
        u, v = (np.floor(5 * x) + 0.5) / 5, (np.floor(5 * y) + 0.5) / 5
        return np.column_stack([np.ones_like(x), np.sin(9 * u) * v, x, y > 0.37])

    x, y = lattice(500)
    weight = np.clip(0.5 + (1 - x - y) * 500, 0, 1) / 500**2
    beta, se, loglik = newton(terms(points.x - east, points.y - north), terms(x, y), weight)
    for j, name in enumerate(["z", "x", f"y>{north}.37"], 1):
        assert abs(fit[name][0] - beta[j]) < 0.01 * se[j], name
        close(fit.se[name], se[j], 1e-3)
    close(fit.records[0]["aic"], 8 - 2 * loglik, 1e-5)


def test_peak():
    """For a quadratic trend far from the edges, the fit is the points' mean and variance."""
    make = "rpoispp '1e7*exp(-((x-.4)^2+(y-.5)^2)/(2*.004^2))' -w unit -s 1"
    points, fit = Sample(make), Fits(f"{make} | ppfit poisson --trend 'x,y,x^2+y^2'")
    variance = (points.x.var() + points.y.var()) / 2
    close([fit["x^2+y^2"][0], fit["x"][0]], [-0.5 / variance, points.x.mean() / variance], 1e-4)


def test_pseudolikelihood():
    """Strauss, Geyer and Fiksel statistics, counted directly on a fine lattice."""
    make, r = "rstrauss 70 .5 .08 -w unit -s 1", 0.08
    points = Sample(make)
    between = np.hypot(points.x[:, None] - points.x, points.y[:, None] - points.y) + 9 * np.eye(points.n[0])
    counts = (between < r).sum(1)

    def geyer(d, own):
        return np.minimum((d < r).sum(1), 1.5) + ((d < r) * np.clip(1.5 - counts + own, 0, 1)).sum(1)

    for model, name, link, reach, statistic in [
        (f"strauss(r={r})", "gamma", np.exp, r, lambda d, _: (d < r).sum(1)),
        (f"geyer(r={r},sat=1.5)", "gamma", np.exp, 2 * r, geyer),
        (f"fiksel(r={r},hc=0,kappa=9)", "a", float, r, lambda d, _: ((d < r) * np.exp(-9 * d)).sum(1)),
    ]:
        x, y = lattice(331, reach, 1 - reach)
        at_nodes = statistic(np.sqrt((x[:, None] - points.x) ** 2 + (y[:, None] - points.y) ** 2), 0)
        inner = np.maximum(abs(points.x - 0.5), abs(points.y - 0.5)) <= 0.5 - reach
        beta, _, _ = newton(np.column_stack([np.ones(inner.sum()), points.x[inner], statistic(between, 1)[inner]]),
                            np.column_stack([np.ones_like(x), x, at_nodes]),
                            np.full(x.size, (1 - 2 * reach) ** 2 / x.size))
        fit = Fits(f"{make} | ppfit '{model}' --trend x")
        close([fit["beta"][0], fit[name][0]], [np.exp(beta[0]), link(beta[2])], 0.003)


def test_clustering():
    """Each model and method, on one pattern so large that its estimates are good to a few percent."""
    for make, model, truth in [
        ("rthomas 2e4 .001 3", "thomas", dict(kappa=2e4, scale=0.001, mu=3)),
        ("rmatclust 2e4 .002 3", "matclust", dict(kappa=2e4, scale=0.002, mu=3)),
        ("rcauchy 2e4 .0005 3", "cauchy", dict(kappa=2e4, scale=0.0005, mu=3)),
        ("rvargamma 2e4 .0006 3 --nu .5", "vargamma --nu .5", dict(kappa=2e4, scale=0.0006, mu=3)),
        ("rthomas 2e4 .001 '2*exp(x)'", "thomas --trend x", dict(kappa=2e4, scale=0.001, x=1)),
        ("rlgcp gauss 10.5 --scale .004 --dim 1200", "lgcp --covariance gauss", dict(var=1, scale=0.004, mu=10.5)),
    ]:
        pattern = run(f"{make} -w unit -s 1 -f bin")
        for method in "contrast", "palm":
            fit = Fits(f"ppfit {model} --method {method} --rmax .008", pattern)
            close([fit[name][0] for name in truth], list(truth.values()), 0.06)


def test_gibbs():
    """Each interaction's estimates are within their errors of the truth, and those errors are small."""
    for given, truth, whole in [
        ("hardcore(hc=.5)", {}, None),
        ("dgs(rho=.7)", {}, None),
        ("sftcr(sigma=.4,kappa=.3)", {}, None),
        ("straush(r=.7,hc=.2)", dict(gamma=0.5), None),
        ("diggra(delta=.1,rho=.7)", dict(kappa=1.5), None),
        ("penttinen(r=.4)", dict(gamma=0.2), None),
        ("fiksel(r=.7,hc=.2,kappa=1)", dict(a=-1), None),
        ("lennard(sigma=.4)", dict(epsilon=0.5), None),
        ("triplets(r=.8)", dict(gamma=0.5), None),
        ("geyer(r=.4,sat=2)", dict(gamma=1.3), None),
        ("areaint(r=.3)", dict(eta=0.3), None),
        ("lookup(r=[.4,.7])", {"h[1]": 0.4, "h[2]": 0.7}, "lookup(beta=1,r=[.4,.7],h=[.4,.7])"),
        ("badgey(r=[.4,.7],sat=2)", {"gamma[1]": 0.6, "gamma[2]": 1.2},
         "badgey(beta=1,r=[.4,.7],sat=2,gamma=[.6,1.2])"),
        ("hardcore(hc=.2)*geyer(r=.5,sat=1)", {"gamma.2": 0.7}, "hardcore(beta=1,hc=.2)*geyer(r=.5,sat=1,gamma=.7)"),
        ("straussm(radii=[[.6,.5],[.5,null]])", {"beta[2]": 0.5, "gamma[1,1]": 0.6, "gamma[1,2]": 0.3},
         "straussm(beta=[1,.5],radii=[[.6,.5],[.5,null]],gamma=[[.6,.3],[.3,1]])"),
    ]:
        whole = whole or given[:-1] + "".join(f",{k}={v}" for k, v in dict(truth, beta=1).items()) + ")"
        fit = Fits(f"rmh '{whole}' -w square:70 --nrep 3e5 -s 1 -f bin | ppfit '{given}'")
        assert fit.records[0]["sound"], given
        for name, value in dict(truth, intercept=0).items():
            assert abs(fit[name][0] - value) < LIMIT * fit.se[name][0] < 0.6 * (abs(value) or 0.3), (given, name)


def covers(fits, **truth):
    """95% intervals cover as often as they should, and the errors are the estimates' spread."""
    for name, value in truth.items():
        z = (fits[name] - value) / fits.se[name]
        assert abs(np.mean(abs(z) < 1.96) - 0.95) < 3 * np.sqrt(0.95 * 0.05 / z.size), (name, np.mean(abs(z) < 1.96))
        assert abs(np.sqrt(np.mean(z**2)) - 1) < 3 / np.sqrt(2 * z.size), (name, np.sqrt(np.mean(z**2)))


def test_coverage():
    run("ppimage 'sin(5*x)+y' -w unit --dim 8 -o z.json")
    trend = "--trend z -D z=@z.json"
    covers(Fits(f"rpoispp 'exp(5+z)' -D z=@z.json -w unit -N 4000 -s 1 -f bin | ppfit poisson {trend}"), intercept=5, z=1)
    covers(Fits("rthomas 150 .01 4 -w disc:.6 -N 600 -s 1 -f bin | ppfit thomas --rmax .06"), intercept=np.log(600))
    covers(Fits(f"rthomas 200 .01 'exp(1+z/2)' -D z=@z.json -w unit -N 150 -s 1 -f bin | ppfit thomas --rmax .06 {trend}"),
           z=0.5)
    covers(Fits("rstrausshard 700 .5 .03 .015 -w unit -N 150 -s 1 -f bin | ppfit 'straush(r=.03,hc=.015)'"),
           intercept=np.log(700), gamma=0.5)


main(globals())
