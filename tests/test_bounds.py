"""No arithmetic in a bound gives a verdict by accident."""

from math import log2

import pytest

from conformance.errors import UsageError
from reports.measure.complexity.bounds import parse_bound
from reports.measure.complexity.trend import Meter, trend

COSTS = [lambda n: 9, lambda n: 9 * n, lambda n: n * log2(n), lambda n: n**2, lambda n: n**3]
DIGITS = "9" * 95


def allowed(text, meter=Meter.STEPS):
    """How many of the costs are within the bound, as n grows and m stands still."""
    bound, sizes = parse_bound(text, "nm"), [2**k for k in range(11, 16)]
    curves = (
        [{"size": n, "cost": cost(n), "sizes": {"n": n, "m": 2000}} for n in sizes]
        for cost in COSTS
    )
    trends = [trend(points, bound, meter) for points in curves]
    within = trends.count("within")
    assert trends == ["within"] * within + ["exceeds"] * (len(COSTS) - within)
    return within


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((t, "too large") for t in ("9^9^9^9", "n^9^9^9", "n + 9^9^9^9", "n / 9^9^9^9", "2^2^n")),
        *((t, "too large") for t in ("9^9^9^9 - 9^9^9^9", "0 * 9^9^9^9 + n", "n * 0.1^9^99")),
        *((t, "a difference") for t in ("(0-n)^0.5", "1 - n", "2^n - 2^n + n", "n - 10^9")),
        ("2^n / 3 * 3 - 2^n + n", "a difference"),
        *((t, "negative") for t in ("0 - 1", "(0-1) n^2 + 10^99 n", "n^2 / (0-1) + 10^99 n")),
        *((t, "negative") for t in ("n (0-2)^0.5", "n sqrt(0-2)", "n log(0-2)", "(0-2)^n")),
        ("n / (9^9 - 9^9)", "divides by zero"),
        ("0^n", "is zero"),
        ("min(n^2, 10^200)", "in min"),
    ],
)
def test_a_bound_without_a_value_is_refused(text, cause):
    with pytest.raises(UsageError, match=f"cannot read the bound .*{cause}"):
        parse_bound(text, "nm")


@pytest.mark.parametrize(
    ("text", "count"),
    [
        *((t, 1) for t in ("9^9^9", f"{DIGITS}^2 * {DIGITS}^2", "2^m", "2^n / 2^n", "1 / 2^n")),
        *((t, 2) for t in ("n + 2^m", "4^m * n", "min(2^n, n)", "log(2^n)", "n + 10^999")),
        *(
            (t, 2)
            for t in ("n - 2000", "n - m", "min(n^3, 10^9 n)", "0 * n^3 + n", "0 / m n^3 + n")
        ),
        *((t, 2) for t in ("(1 + (0-1)) n^3 + n", "(m + 0) * n", "sqrt(n^2 / 10^99)")),
        ("n log(10^99 n)", 3),
        *((t, 4) for t in ("(n + 10^99)^2", "(10^99 m + n)^2 + n^2", "2^(2 log n)")),
        *((t, 5) for t in ("2^n", "n^n", "n^999", "1.01^n", "2^(n - m)", "m^n + n")),
    ],
)
def test_a_bound_is_judged_by_how_it_grows(text, count):
    assert allowed(text) == count


@pytest.mark.parametrize("factor", ["10^299 *", "9^9^9 *", "0.1^400 *", "1 / w *", "0.00001"])
@pytest.mark.parametrize("text", ["1", "n", "n log n", "n^2 + m", "n / m", "(n - m + 1) m", "2^n"])
def test_a_constant_factor_changes_no_verdict(text, factor):
    assert allowed(f"{factor} ({text})") == allowed(text)


@pytest.mark.parametrize(
    ("flag", "text", "code", "says"),
    [
        ("--bound", "9^9^9^9", 2, "too large"),
        ("--space-bound", "n + 9^9^9^9", 2, "too large"),
        ("--bound", "10^400", 1, "exceeds"),
        ("--bound", "2^n + 2^m", 0, "within"),
    ],
)
def test_on_the_command_line(cli, flag, text, code, says):
    only = "--family", "all-a", "--effort", "0.5"
    done = cli("complexity", "exact-match", "kmp", flag, text, *only)
    assert done.returncode == code, done.stdout + done.stderr
    assert says in done.stdout + done.stderr
