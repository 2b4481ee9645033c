"""ppenvelope, against a plain twin and against its nominal level."""

import json
import subprocess

import numpy as np
from harness import main, run


def envelope(options, observed, simulations):
    with open("observed.json", "wb") as file:
        file.write(observed)
    return json.loads(subprocess.check_output(f"ppenvelope -q -j1 {options} observed.json".split(), input=b"".join(simulations)))


def patterns(command):
    return run(command).splitlines(keepends=True)


def check(function, observed, simulations, level):
    ours = envelope(f"{function} --rmax 0.2 --level {level}", observed, simulations)
    column = dict(zip(ours["columns"], np.array(ours["data"], float).T))
    tables = map(json.loads, run(f"ppstat {function} --rmax 0.2 -f json", observed + b"".join(simulations)).splitlines())
    curves = np.array([np.array(t["data"], float)[:, 1] for t in tables])
    curves = curves[:, ~np.isnan(curves[0])]
    for k in range(curves.shape[1]):
        curves[:, k] = np.where(np.isnan(curves[:, k]), curves[:, k - 1] if k else 0, curves[:, k])
    count = len(curves)
    rank = (curves[:, None] > curves).sum(1) + ((curves[:, None] == curves).sum(1) + 1) / 2
    profiles = [tuple(row) for row in np.sort(np.minimum(rank, count + 1 - rank))]
    p = np.array([sum(other <= own for other in profiles) for own in profiles]) / count
    kept, depth, ordered = curves[p > level], max(int(level * count / 2), 1), np.sort(curves[1:], 0)
    outside = (curves[0] > kept.max(0)).astype(int) - (curves[0] < kept.min(0))
    twin = {function.split()[0]: curves[0], "mean": curves[1:].mean(0), "lower": kept.min(0), "upper": kept.max(0),
            "pointwise_lower": ordered[depth - 1], "pointwise_upper": ordered[-depth], "outside": outside}
    for name, values in twin.items():
        np.testing.assert_allclose(column[name], values, rtol=1e-12, err_msg=f"{function} {name}")
    assert (ours["p"], ours["level"], ours["nsim"], ours["pointwise_level"]) == (p[0], level, count - 1, 2 * depth / count)
    for name, side in ("above", 1), ("below", -1):
        listed = [any(lo <= r <= hi for lo, hi in ours[name]) for r in column["r"]]
        assert listed == list(outside == side)
    return ours


def test_twin():
    clustered, = patterns("rthomas 12 0.03 5 -w unit -s 1")
    null = patterns("runifpoint 60 -w unit -N 79 -s 2")
    for function in "K", "L", "pcf", "G", "F --locations 500":
        assert check(function, clustered, null, 0.1)["p"] <= 0.1
    check("L", null[0], null[1:], 0.05)


def test_twin_with_ties_and_empty_replicates():
    sparse = patterns("rpoispp 3 -w unit -N 99 -s 3")
    assert sum(b'"data":[]' in line for line in sparse) > 1
    observed, = patterns("runifpoint 7 -w unit -s 4")
    for function in "K --correction border", "L", "G":
        check(function, observed, sparse, 0.2)


def test_each_pattern_in_turn_gives_each_p_once():
    """So if the patterns are exchangeable, the level is exact."""
    null = patterns("rpoispp 60 -w unit -N 40 -s 5")
    tests = [envelope("L", null[i], null[:i] + null[i + 1 :]) for i in range(40)]
    assert sorted(t["p"] for t in tests) == [i / 40 for i in range(1, 41)]
    assert all((t["p"] <= 0.05) == bool(t["above"] or t["below"]) for t in tests)


def test_rate_under_the_null():
    null = patterns("runifpoint 40 -w unit -N 4000 -s 6")
    p = np.array([envelope("L --r 0.02,0.04,0.06,0.09,0.12,0.16,0.2,0.25", null[i], null[i + 1 : i + 20])["p"] for i in range(0, 4000, 20)])
    for level in 0.05, 0.25, 0.5:
        assert abs((p <= level).mean() - level) < 3.3 * np.sqrt(level * (1 - level) / len(p))


main(globals())
