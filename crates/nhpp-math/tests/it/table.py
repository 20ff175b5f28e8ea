"""Print the reference values that special.rs reads: `python table.py > table.txt`.

Needs mpmath. A line is a function's name, its arguments and its value.
"""

# mypy: disable-error-code="import-untyped, import-not-found"
import math
from collections.abc import Iterator

import mpmath as mp

# Enough digits that one minus a value is still exact down to the smallest double.
mp.mp.dps = 340
TERMS = 10**7
SCORES = (-25.0, -6.0, -1.5, -0.05, 0.4, 3.0, 12.0)

Row = tuple[str, tuple[float, ...], float]


def short(x: float) -> float:
    """Round an argument so that the table stays readable."""
    return float(f"{x:.9g}")


def gamma_rows() -> Iterator[Row]:
    """Both tails, from the centre to far out."""
    for shape in (0.01, 0.5, 1.0, 2.5, 5.0, 19.5, 30.0, 136.25, 831.0, 1e4, 1e7):
        for score in SCORES:
            at = short(shape * math.exp(score / math.sqrt(max(shape, 0.5))))
            if at > shape + 600 + 30 * math.sqrt(shape):
                continue
            a, x = mp.mpf(shape), mp.mpf(at)
            factor = mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1))
            p = factor * mp.hyp1f1(1, a + 1, x, maxterms=TERMS)
            yield "gamma_p", (shape, at), float(p)
            yield "gamma_q", (shape, at), float(1 - p)


def beta_rows() -> Iterator[Row]:
    """Pairs of shapes on both sides of each change of method."""
    shapes = (0.3, 1.0, 3.5, 8.0, 136.25, 2999.5, 1e6)
    for first in shapes:
        for second in shapes:
            spread = min(1.0, math.sqrt(1 / first + 1 / second))
            for score in SCORES:
                at = short(1 / (1 + second / first * math.exp(-score * spread)))
                if at >= 1:
                    continue
                a, b, x = mp.mpf(first), mp.mpf(second), mp.mpf(at)
                if at > 0.5:
                    a, b, x = b, a, 1 - x
                if (a + b) * x > a + 600 + 30 * mp.sqrt(a):
                    continue
                factor = x**a * (1 - x) ** b / (a * mp.beta(a, b))
                p = factor * mp.hyp2f1(a + b, 1, a + 1, x, maxterms=TERMS)
                yield "beta_i", (first, second, at), float(1 - p if at > 0.5 else p)


def other_rows() -> Iterator[Row]:
    """The functions of one argument."""
    for x in (1e-300, 1e-5, 0.5, 1.001, 1.5, 2.5, 7.9, 13.0, 171.5, 1e7, 1e300):
        yield "ln_gamma", (x,), float(mp.loggamma(x))
    for x in (1e-9, 1e-3, 0.5, 1.0, 3.25, 11.5, 30.0, 999.0, 1e9):
        yield "digamma", (x,), float(mp.digamma(x))
    for x in (-26.0, -6.5, -1.0, -1e-9, 1e-17, 0.3, 2.0, 11.0, 49.0, 51.0, 1e4, 1e9):
        yield "erfcx", (x,), float(mp.exp(mp.mpf(x) ** 2) * mp.erfc(x))
    for x in (-37.0, -20.0, -8.0, -3.0, -1.0, -0.1, 0.5, 1.96, 6.0):
        yield "normal_cdf", (x,), float(mp.ncdf(x))


if __name__ == "__main__":
    for rows in (gamma_rows(), beta_rows(), other_rows()):
        for name, arguments, value in rows:
            if abs(value) > 1e-290:
                print(name, *arguments, value)
