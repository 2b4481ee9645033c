#!/usr/bin/env python3
"""Prints one of the library's constant tables as C: `tables.py layers` or `tables.py powers`.

The results are kept in the source, so that a build needs no Python. A test compares them.
"""

import sys
from decimal import Decimal, getcontext
from fractions import Fraction
from typing import Callable

getcontext().prec = 60
LAYERS = 256
Curve = Callable[[Decimal], Decimal]


def ziggurat(name: str, density: Curve, inverse: Curve, tail: Curve) -> str:
    """Bisects for the tail's edge at which the last of the equal layers ends at height 1."""

    def stack(edge: Decimal) -> list[Decimal]:
        area = edge * density(edge) + tail(edge)
        xs, y = [area / density(edge), edge], density(edge)
        while len(xs) <= LAYERS and (y := y + area / xs[-1]) < 1:
            xs.append(inverse(y))
        return xs

    low, high = Decimal(3), Decimal(9)
    for _ in range(90):
        middle = (low + high) / 2
        low, high = (low, middle) if len(stack(middle)) > LAYERS else (middle, high)
    xs = stack(high)[:LAYERS] + [Decimal(0)]
    ys = [Decimal(0)] + [density(x) for x in xs[1:]]
    x, y = (rows([float(v).hex() for v in values], 4) for values in (xs, ys))
    return f"const sim_layers sim_{name}_layers = {{{{\n{x}}}, {{\n{y}}}}};\n"


def normal_tail(x: Decimal) -> Decimal:
    """The integral of exp(-t^2/2) beyond x, by Laplace's continued fraction."""
    fraction = x
    for k in range(600, 0, -1):
        fraction = x + k / fraction
    return (-x * x / 2).exp() / fraction


def layers() -> str:
    normal = ziggurat("normal", lambda x: (-x * x / 2).exp(), lambda y: (-2 * y.ln()).sqrt(), normal_tail)
    exponential = ziggurat("exponential", lambda x: (-x).exp(), lambda y: -y.ln(), lambda x: (-x).exp())
    return source("random/ziggurat.h", normal + "\n" + exponential)


def powers() -> str:
    entries = []
    for exponent in range(-342, 325):
        power = Fraction(10) ** exponent
        scaled = int(power * 2**1400)
        top = scaled >> (scaled.bit_length() - 128)
        entries.append(f"{{0x{top >> 64:016x}U, 0x{top % 2**64:016x}U}}")
    return source("io/number/powers.h", f"const sim_power sim_powers_of_ten[] = {{\n{rows(entries, 2)}}};\n")


def rows(entries: list[str], width: int) -> str:
    return "".join("    " + ", ".join(entries[i : i + width]) + ",\n" for i in range(0, len(entries), width))


def source(header: str, body: str) -> str:
    return f'/* Made by share/tables.py. */\n#include "{header}"\n\n/* clang-format off */\n{body}'


if __name__ == "__main__":
    print({"layers": layers, "powers": powers}[sys.argv[1]](), end="")
