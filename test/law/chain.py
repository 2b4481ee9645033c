import csv
import json
import sys

import numpy as np
from harness import Sample, holds, main
from papangelou import INTERACTIONS, Sites, kinds, residuals, step

BOX = (8, 2.5)
WINDOW = "-w 0,8,0,2.5"
RUN = "--p 0.1 --nrep 700"

# beta, how far the twin must look, the length that must matter, and the parameters.
MODELS = {
    "areaint": (0.4, 1.1, "r", dict(eta=5, r=0.5)),
    "badgey": (0.8, 0.9, "r", dict(gamma=[0.3, 1.6], r=[0.5, 0.8], sat=[1, 2.5])),
    "dgs": (2.5, 1.1, "rho", dict(rho=1)),
    "diggra": (2.5, 0.9, "rho", dict(kappa=2, delta=0.2, rho=0.8)),
    "fiksel": (0.9, 0.9, "hc", dict(r=0.8, hc=0.5, kappa=2, a=2)),
    "geyer": (0.4, 0.8, "r", dict(gamma=1.5, r=0.7, sat=2.5)),
    "hardcore": (2.5, 0.7, "hc", dict(hc=0.6)),
    "lennard": (0.8, np.inf, "sigma", dict(sigma=0.5, epsilon=0.8)),
    "lookup": (1.8, 1, "r", dict(r=[0.3, 0.5, 0.7, 0.9], h=[0, 0.4, 1.5, 0.8])),
    "multihard": ([1.2, 0.8], 0.9, "hradii", dict(hradii=[[0.5, 0.8], [0.8, None]])),
    "penttinen": (2.5, 1.1, "r", dict(gamma=0.03, r=0.5)),
    "poisson": ([0.7, 0.4], 0.5, None, {}),
    "sftcr": (2.5, np.inf, "sigma", dict(sigma=0.55, kappa=0.4)),
    "straush": (0.9, 0.9, "hc", dict(gamma=1.5, r=0.8, hc=0.5)),
    "straushm": ([1.3, 0.8], 1, "hradii", dict(gamma=[[0.5, 1.3], [1.3, 0.7]], iradii=[[0.7, 0.9], [0.9, 0.8]],
                                              hradii=[[0.4, 0.5], [0.5, 0.6]])),
    "strauss": (2.5, 0.8, "r", dict(gamma=0.3, r=0.7)),
    "straussm": ([1.4, 0.8], 1, "radii", dict(gamma=[[0.2, 0.4], [0.4, 0.9]], radii=[[0.6, 0.9], [0.9, None]])),
    "triplets": (2, 1.1, "r", dict(gamma=0.3, r=1)),
}


def formula(*cifs):
    return "'%s'" % "*".join(
        "%s(%s)" % (cif, ",".join(f"{k}={json.dumps(v)}" for k, v in dict(beta=MODELS[cif][0], **MODELS[cif][3]).items()))
        for cif in cifs)


def intensity(s, cif, size=1):
    beta, _, length, parameters = MODELS[cif]
    scaled = {length: size * np.array(parameters[length], float)} if length else {}
    return np.resize(beta, 2)[s.kind] * INTERACTIONS[cif](s, **{**parameters, **scaled})


def identity(sample, cif, **options):
    """The test must notice a wrong length, or failing one, a wrong beta."""
    gnz = residuals(sample, BOX, MODELS[cif][1], **options)
    holds(lambda off: gnz(lambda s: intensity(s, cif, off) * (1 if MODELS[cif][2] else off)), off=1)


def test_every_interaction():
    for cif in MODELS:
        print(cif, file=sys.stderr)
        torus = cif in ("geyer", "triplets")
        boundary = "--expand none --periodic" if torus else "--expand none"
        count = 2000 if cif in ("areaint", "geyer", "lookup") else 900
        identity(Sample(f"rmh {formula(cif)} {RUN} {boundary} {WINDOW} -N {count} -s 1"), cif, torus=torus)


def check_births(cifs, box, torus, steps=200):
    """Each accepted birth has the numerator B I, with I from the twin. This pins every parameter."""
    window = ",".join(f"0,{side}" for side in box)
    sample = Sample(f"rmh {formula(*cifs)} --p 0.3 --q 0.4 --nrep {steps} --nsave 1 --nburn 0 --track track.csv "
                    f"--expand none {'--periodic' * torus} -w {window} -q -s 2")
    with open("track.csv") as track:
        births = [row for row in csv.DictReader(track) if (row["proposaltype"], row["accepted"]) == ("Birth", "true")]
    assert len(births) > steps * 0.03
    after = np.array([int(row["step"]) for row in births])
    new, kind = np.cumsum(sample.n)[after] - 1, kinds(sample)
    x, y, *z = (np.append(sample.columns[axis], sample.columns[axis][new]) for axis in "xyz"[: len(box)])
    s = Sites(sample, x, y, np.append(kind, kind[new]), np.append(sample.sim, after - 1), len(kind),
              max(MODELS[cif][1] for cif in cifs), torus and box, *z)
    expected = np.prod([intensity(s, cif) for cif in cifs], 0)[s.own :] * np.prod(box) * (kind.max() + 1)
    np.testing.assert_allclose([float(row["numerator"]) for row in births], expected, 0.1 if cifs == ["areaint"] else 1e-9)
    np.testing.assert_allclose([float(row["denominator"]) for row in births], sample.n[after] * 0.6 / 0.4)


def test_hastings_ratios():
    for cifs in [[cif] for cif in MODELS] + [["straussm", "geyer", "triplets", "lennard", "badgey"]]:
        check_births(cifs, BOX, True, 500)


def test_hastings_ratios_in_a_box():
    """As in the plane, for every interaction that a box allows. The first box is divided into cells on every axis."""
    for number, cif in enumerate(sorted(set(MODELS) - {"areaint", "penttinen"})):
        for box, torus in ((4.5, 4.2, 4.1), number % 2), ((6, 1.2, 2), 1 - number % 2):
            check_births([cif], box, torus)


def test_box():
    """By the identity: on a torus with attraction, and with a free boundary, types, a trend in z and a given point."""
    box, window = (4, 2, 2), "-w 0,4,0,2,0,2"
    gnz = residuals(Sample(f"rmh {formula('geyer')} {RUN} --expand none --periodic {window} -N 2000 -s 16"), box, 0.8, torus=True)
    holds(lambda size: gnz(lambda s: intensity(s, "geyer", size)), size=1)
    sample = Sample(f"rtemper {formula('straussm')} 1,2 100,900 --trend 'z,1' --cond-points - --p 0.1 {window} -N 1500 -s 17",
                    b"x,y,z,type\n1,1,1,2\n")
    assert (sample.total((sample.x == 1) & (sample.z == 1)) == 1).all()
    gnz = residuals(sample, box, 1, inside=lambda x, y: x != 1)
    holds(lambda size: gnz(lambda s: (np.where(s.kind == 0, s.z, 1) * intensity(s, "straussm", size)) ** 2), size=1)


def test_hybrid_in_a_polygon():
    sample = Sample(f"rmh {formula('hardcore', 'geyer')} {RUN} --q 0.3 --expand none -w 'POLYGON((0 0,7 0,0 6))' -N 900 -s 3")
    gnz = residuals(sample, (7, 6), 0.7, inside=lambda x, y: x / 7 + y / 6 < 1, density=4)
    holds(lambda size: gnz(lambda s: intensity(s, "hardcore", size) * intensity(s, "geyer")), size=1)


def trends(s):
    return np.where(s.kind == 0, 3 * np.exp(-s.x / 3), s.y)


def test_trends_by_type():
    sample = Sample(f"rmh {formula('straussm')} --trend '3*exp(-x/3),2*y/m' --ptypes 0.7,0.3 {RUN} {WINDOW} -N 1500 -s 4")
    gnz = residuals(sample, BOX, 1, density=2)
    holds(lambda beta: gnz(lambda s: beta * trends(s) * intensity(s, "straussm")), beta=1)


def test_tempering():
    sample = Sample(f"rtemper {formula('straussm')} 2,0.5 100,800 --trend '3*exp(-x/3),2*y/m' --p 0.3 {WINDOW} -N 1500 -s 5")
    gnz = residuals(sample, BOX, 1)
    holds(lambda beta: gnz(lambda s: beta * (trends(s) * intensity(s, "straussm")) ** 0.5), beta=1)
    n = Sample("rtemper 'poisson(beta=2)' 1,3 50,300 --trend 1.5 --p 0 -w unit -N 200 -s 6").n
    holds(lambda alpha: n - 3**alpha, alpha=3)


def test_tempering_beyond_the_range_of_a_double():
    """With the count fixed, x has the density (alpha + 1) x^alpha, whatever the trend's and beta's size."""
    for trend in "1e-4*x", "1e6*x":
        x = Sample(f"rtemper 'poisson(beta=1e9)' 1,2000 0,3e5 --p 1 --n-start 20000 --trend {trend} -w unit -s 6").x
        holds(lambda alpha: 1 - x - 1 / (alpha + 2), alpha=2000)


def test_window_smaller_than_the_reach():
    """Every pair interacts, so P(n) is in proportion to (beta area)^n gamma^(n choose 2) / n!."""
    k = np.arange(1, 40)

    def mean(beta, gamma):
        weights = np.cumprod(beta * gamma ** (k - 1.0) / k)
        return k @ weights / (1 + weights.sum())

    for model, boundary in ("strauss(beta=6,gamma=0.81,r=2)", "--no-periodic"), ("geyer(beta=6,gamma=0.9,r=2,sat=Inf)", "--periodic"):
        n = Sample(f"rmh '{model}' --expand none {boundary} --p 0.2 --nrep 80 -w unit -N 9000 -s 7").n
        holds(lambda beta, gamma: n - mean(beta, gamma), beta=6, gamma=0.81)


def test_fixed_count():
    """Two points on a unit torus. Their types and whether they are close have a law of six terms."""
    model = "'straussm(beta=[3,1],gamma=[[0.2,0.7],[0.7,1]],radii=[[0.45,0.45],[0.45,0.45]])'"

    def outcome(options):
        s = Sample(f"rmh {model} --p 1 {options} --periodic --nrep 40 -w unit -N 5000 -s 8")
        assert (s.n == 2).all()
        gaps = [0.5 - abs(abs(v[::2] - v[1::2]) - 0.5) for v in (s.x, s.y)]
        return s.total(s.type == 2), np.hypot(*gaps) < 0.45

    def law(r):
        close = np.pi * r**2 * np.array([0.2, 0.7, 1])
        return np.array([9, 6, 1]) * np.array([close, np.full(3, 1 - np.pi * r**2)])

    seconds, close = outcome("--n-start 2 --ptypes 0.4,0.6")
    holds(lambda r: [close - law(r)[0].sum() / law(r).sum(), seconds - law(r).sum(0) @ [0, 1, 2] / law(r).sum()], r=0.45)
    seconds, close = outcome("--n-start 1,1 --fixall")
    assert (seconds == 1).all()
    holds(lambda r: close - law(r)[0, 1] / law(r)[:, 1].sum(), r=0.45)


def test_given_points_and_pattern():
    """Outside the sub-window, the free points have the model's intensity given all the points."""
    with open("points.csv", "w") as points, open("pattern.json", "w") as pattern:
        points.write("x,y\n3,1\n3.25,1.25\n4,2\n")
        json.dump({"pointsim": 1, "type": "points", "window": {"type": "rectangle", "xrange": [0, 1], "yrange": [0, 2.5]},
                   "columns": ["x", "y"], "data": [[0.75, 1], [0.75, 2]]}, pattern)
    sample = Sample(f"rmh {formula('badgey')} --cond-points points.csv --cond-pattern pattern.json --expand none {RUN} {WINDOW} -N 1200 -s 9")
    assert (sample.total(sample.x < 1) == 2).all() and (sample.total(sample.x * 4 % 1 == 0) == 5).all()
    identity(sample, "badgey", inside=lambda x, y: (x > 1) & (x * 4 % 1 != 0))


def test_default_run():
    """It has the law of the perfect sampler, and settles where attraction triples the count."""
    def summary(command):
        s = Sample(f"{command} --expand none -w square:30 -N 40 -s 13")
        return s.n, np.bincount(s.sim[s.pairs(0.5)[0]])

    pairs = list(zip(summary("rstrauss 2.5 0.3 0.5"), summary("rmh 'strauss(beta=2.5,gamma=0.3,r=0.5)'")))
    holds(lambda ratio: [a - ratio * b for a, b in pairs], ratio=1)
    sample = Sample("rmh 'geyer(beta=0.3,gamma=2,r=0.5,sat=2)' --expand none -w square:70 -N 16 -s 14")
    gnz = residuals(sample, (70, 70), 0.5, density=4)
    holds(lambda r: gnz(lambda s: 0.3 * INTERACTIONS["geyer"](s, 2, 0.5 / r, 2)), r=1)


def test_crowded_default_run():
    """Here it makes local shifts. Hard discs follow Henderson's equation of state, and a trend acts as without them."""
    def log_activity(n, hc):
        e = n * np.pi * hc**2 / 4
        return np.log(n) - 7 / 8 * np.log(1 - e) + 9 / 8 * e / (1 - e) + (1 + e * e / 8) / (1 - e) ** 2 - 1

    n = Sample("rmh 'hardcore(beta=1e4,hc=0.05)' --expand none --periodic -w unit -N 12 -s 18").n
    holds(lambda hc: log_activity(n, hc) - np.log(1e4), hc=0.05)

    def halves(options):
        s = Sample(f"rmh 'hardcore(beta=3e4,hc=0.05)' --trend 'exp(-6*x)' {options} -w 'POLYGON((0 0,1 0,1 1,0 0.5))' -N 70 -s 19")
        return s.n, s.total(s.x < 0.5), s.total(s.x > 0.5)

    pairs = list(zip(halves(""), halves("--p 0 --nrep 1.5e5")))
    holds(lambda ratio: [a - ratio * b for a, b in pairs], ratio=1)


def test_poisson_is_direct():
    n = Sample("rmh 'poisson(beta=10)' --trend x --n-start 5 --nrep 10 -w square:2 -N 1000 -s 15").n
    holds(lambda mean: [n - mean, (n - mean) ** 2 - mean], mean=40)


def test_alternating():
    for torus in False, True:
        identity(Sample(f"rags {formula('areaint')} --ncycles 12 {'--periodic' * torus} {WINDOW} -N 1200 -s 10"), "areaint", torus=torus)
    radii = [[0, 0.7, 0.5], [0.7, 0, 0], [0.5, 0, 0]]
    sample = Sample(f"rags 'multihard(beta=1,hradii={radii})' --trend 'x/4,1,0.3' --ncycles 15 {WINDOW} -N 2400 -s 11")
    gnz = residuals(sample, BOX, 0.75)
    holds(lambda beta, size: gnz(lambda s: beta * np.choose(s.kind, [s.x / 4, 1, 0.3]) * step(s, 0, size * s.of_types(radii))),
          beta=1, size=1)


def test_samplers_agree():
    """With their default expansions too."""
    def summary(command):
        s = Sample(f"{command} {WINDOW} -N 800 -s 12")
        return s.n, s.total(s.x < 0.5), np.bincount(s.sim[s.pairs(0.7)[0]], minlength=800)

    multihard = "'multihard(beta=[1.5,1],hradii=[[0,0.5],[0.5,0]])'"
    for one, other in [("rstrauss 2.5 0.3 0.5", "rmh 'strauss(beta=2.5,gamma=0.3,r=0.5)' --p 0.1 --nrep 1500"),
                       (f"rags {multihard} --ncycles 15", f"rmh {multihard} --expand none {RUN}")]:
        pairs = list(zip(summary(one), summary(other)))
        holds(lambda ratio: [a - ratio * b for a, b in pairs], ratio=1)


main(globals())
