"""Every question of the bank solved again, from its printed words alone and without reliab_teach.

Each solver runs twice: with `Exact` arithmetic, to check the bank's answers, and `ByHand`, to check that its
tolerances accept printed tables and rounded steps.
"""

import itertools
import math
import re
from functools import cache

import numpy as np
from scipy import optimize, stats

SOLVERS = {}
NUMBER = r"(-?\d+(?:\.\d+)?)"


class Exact:
    keep = staticmethod(lambda x: x)
    chi2 = staticmethod(cache(lambda p, df: stats.chi2.isf(p, df)))
    t = staticmethod(cache(lambda p, df: stats.t.isf(p, df)))
    u = staticmethod(cache(lambda p: stats.norm.isf(p)))
    phi = staticmethod(lambda z: math.erfc(-z / math.sqrt(2)) / 2)
    places = staticmethod(lambda x: x)


class ByHand:
    """Four figures in each step, four decimals where asked, and the coarser of the usual printed tables."""

    keep = staticmethod(lambda x: float(f"{x:.4g}"))
    places = staticmethod(lambda x: round(x, 4))
    chi2 = staticmethod(lambda p, df: round(Exact.chi2(p, df), 2))
    t = staticmethod(lambda p, df: round(Exact.t(p, df), 3))
    u = staticmethod(lambda p: round(Exact.u(p), 3))
    phi = staticmethod(lambda z: round(Exact.phi(round(z, 2)), 4))


class Sheet:
    """A question as printed."""

    def __init__(self, variant):
        self.text = variant.statement().replace("−", "-")

    def __call__(self, *patterns):
        """The numbers that stand at each # of the patterns."""
        found = []
        for pattern in patterns:
            match = re.search(re.escape(pattern).replace(r"\#", NUMBER), self.text)
            assert match, f"{pattern!r} is not in {self.text}"
            found += [float(x) if "." in x else int(x) for x in match.groups()]
        return found if len(found) > 1 else found[0]

    def __contains__(self, words):
        return words in self.text

    @property
    def entries(self):
        return re.search(r"\*\*([\d+, ]+)\*\*", self.text)[1].split(", ")

    @property
    def times(self):
        return [int(entry.rstrip("+")) for entry in self.entries]

    @property
    def failures(self):
        return [int(entry) for entry in self.entries if not entry.endswith("+")]

    @property
    def tail(self):
        return 1 - self("#%") / 100

    def cells(self, name):
        line = next(line for line in self.text.splitlines() if line.startswith(f"| {name}"))
        return line.strip("| ").split(" | ")[1:]

    def row(self, name):
        return [float(cell) for cell in self.cells(name)]

    def ends(self, name):
        """Where each interval of a table's heading ends."""
        return [math.inf if "over" in c else float(re.split("[– ]", c)[-1]) for c in self.cells(name)]


def solves(id):
    return lambda solver: SOLVERS.setdefault(id, solver)


def verdict(rejected):
    return "reject" if rejected else "keep"


def product(k, factors):
    result = 1
    for factor in factors:
        result = k.keep(result * k.keep(factor))
    return result


@solves("01-relays")
def _(q, k):
    (n, c), t = q("puts # relays", "c = #"), q.times
    total = k.keep(sum(t) + (n - len(t)) * t[-1])
    return total, total / len(t), "accept" if total / len(t) >= c else "reject"


@solves("01-power-supplies")
def _(q, k):
    (n, end, r), t = q("runs # power supplies for #", "r = #"), q.times
    total = k.keep(sum(t) + (n - len(t)) * end)
    return total, total / len(t), "accept" if len(t) < r else "reject"


@solves("01-lamp-rack")
def _(q, k):
    n, end, x, t = q("of # sockets for #", "shows #", "lasts #")
    rate = k.keep(x / (n * end))
    return n * end, rate, math.exp(-k.keep(rate * t))


@solves("01-which-plan")
def _(q, k):
    (n, booked), t, timed = q("with # positions was booked for #"), q.times, "all of that time" in q
    end = booked if timed else t[-1]
    total = k.keep(n * end if "a new valve" in q else sum(t) + (n - len(t)) * end)
    return "time" if timed else "failure", total, total / len(t)


@solves("01-test-budget")
def _(q, k):
    r, theta, n, weeks = q("number #", "to be #", "holds #", "in # weeks")
    return r * theta, r * theta / n, next(m for m in itertools.count(1) if r * theta / m <= weeks * 7 * 24)


@solves("02-gyroscopes")
def _(q, k):
    t, r = q.times, len(q.times)
    total = k.keep(sum(t) + (q("tests #") - r) * t[-1])
    return total, 2 * total / k.chi2(q.tail / 2, 2 * r), 2 * total / k.chi2(1 - q.tail / 2, 2 * r)


@solves("02-infusion-pumps")
def _(q, k):
    required, n, end, x = q("at least # hours", "runs # pumps for #", "has # failures")
    bound = 2 * n * end / k.chi2(q.tail, 2 * x + 2)
    return 2 * x + 2, bound, "met" if bound >= required else "not-shown"


@solves("02-no-failures")
def _(q, k):
    n, end, target = q("runs # smoke detectors for #", "claim # hours")
    return "bound", 2 * n * end / k.chi2(q.tail, 2), target * k.keep(-math.log(q.tail)) / n


@solves("02-sonar-mission")
def _(q, k):
    n, end, x, mission = q("runs # sonar buoys for #", "has # failures", "mission of #")
    lower = k.keep(2 * n * end / k.chi2(q.tail / 2, 2 * x + 2))
    upper = 2 * n * end / k.chi2(1 - q.tail / 2, 2 * x + 2 * ("both ends" in q))
    return lower, upper, 1 / lower, math.exp(-k.keep(mission / lower))


@solves("02-two-suppliers")
def _(q, k):
    r, one, two, x = q("number #, with #", "# fan-hours and #")
    first, second = 2 * one / k.chi2(0.1, 2 * r), 2 * two / k.chi2(0.1, 2 * x + 2)
    return first, second, "first" if first > second else "second"


@solves("03-inverters")
def _(q, k):
    n, end, r, good, bad = q("if # of", "run for #", "r = #", "theta_0 = #", "theta_1 = #")
    m0, m1 = k.keep(n * end / good), k.keep(n * end / bad)
    accept = [
        sum(k.keep(k.keep(math.exp(-m)) * m**x / math.factorial(x)) for x in range(r)) for m in (m0, m1)
    ]
    return m0, 1 - accept[0], accept[1]


@solves("03-sealed-chamber")
def _(q, k):
    r, n, end, theta = q("r = #$ of #", "fail in #", "mean of #")
    p = 1 - k.keep(math.exp(-k.keep(end / theta)))
    return "binomial", p, sum(k.keep(math.comb(n, x) * p**x * (1 - p) ** (n - x)) for x in range(r))


@solves("03-plan-design")
def _(q, k):
    good, alpha, bad, beta = q("theta_0 = #", "alpha = #", "theta_1 = #", "beta = #")
    # The smallest r at which the c that suits the producer also suits the consumer.
    r = next(r for r in itertools.count(1) if good * k.chi2(1 - alpha, 2 * r) >= bad * k.chi2(beta, 2 * r))
    return r, good * k.chi2(1 - alpha, 2 * r) / (2 * r), r * good


@solves("03-sequential-lines")
def _(q, k):
    good, alpha, bad, beta = q("theta_0 = #", "alpha = #", "theta_1 = #", "beta = #")
    L = k.keep(math.log(k.keep(good / bad)))
    a, b = (k.keep(k.keep(math.log(k.keep(x))) / L) for x in (beta / (1 - alpha), (1 - beta) / alpha))
    s = k.keep((k.keep(1 / bad) - k.keep(1 / good)) / L)
    return a, b, s, -a / s


@solves("03-running-test")
def _(q, k):
    n, a, s, b, clock, x = q("tests #", r"\le # + #", r"\ge # +", "Now, #", "been #")
    total = k.keep(n * clock)
    rise = k.keep(s * total)
    return total, a + rise, "accept" if x <= a + rise else "reject" if x >= b + rise else "continue"


def interval(q, start):
    """The failures in the interval that starts here, its width, the survivors at its start, and n."""
    edges, d = [0, *q.ends("Age")], q.row("Failures")
    i = edges.index(start)
    return d[i], edges[i + 1] - start, sum(d[i:]), sum(d)


@solves("04-conveyor-bearings")
def _(q, k):
    d, width, left, n = interval(q, q("reliability at #"))
    assert n == q("ran #")
    R, f = k.keep(left / n), k.keep(d / width / n)
    return R, f, f / R


@solves("04-drill-bits")
def _(q, k):
    t, width = np.array(q.times), q("of # minutes")
    d = np.sum((t > width) & (t <= 2 * width))
    return round(1 + 3.3 * k.keep(math.log10(len(t)))), d, d / width / np.sum(t > width)


@solves("04-pump-seals")
def _(q, k):
    ends = np.array(q.ends("Age"))
    lives = np.repeat(ends - ends[0] / 2, np.array(q.row("Failures"), int))
    mean, n = k.keep(lives.mean()), len(lives)
    s = k.keep(math.sqrt(k.keep(np.mean(lives**2)) - k.keep(mean**2)))
    return mean, s, mean - k.t(q.tail, n - 1) * s / k.keep(math.sqrt(n))


@solves("04-hazard-trend")
def _(q, k):
    early, late = (d / width / left for d, width, left, _ in (interval(q, t) for t in (0, q.ends("Age")[2])))
    return early, late, "early" if late <= early / 2 else "wear-out" if late >= 2 * early else "chance"


@solves("04-battery-warranty")
def _(q, k):
    d, _, left, n = interval(q, q("warranty of #"))
    F = k.keep(1 - left / n)
    return F, F * q("sell #"), k.keep((left - d) / n) / k.keep(left / n)


@solves("05-springs")
def _(q, k):
    n, start, end = q("runs #", "from # to # hours")
    rank = (lambda i: (i - 0.3) / (n + 0.4)) if "median ranks" in q else (lambda i: i / (n + 1))
    F, later = (k.keep(rank(q.times.index(t) + 1)) for t in (start, end))
    f = k.keep((later - F) / (end - start))
    return F, f, f / (1 - F)


def risk_sets(q, t):
    return [sum(other >= failure for other in q.times) for failure in q.failures if failure <= t]


@solves("05-gearboxes")
def _(q, k):
    first, later = q("failure at #", "reliability at # days.")
    R = [product(k, (1 - 1 / n for n in risk_sets(q, t))) for t in (first, later)]
    return risk_sets(q, first)[-1], *R


@solves("05-compressor-blades")
def _(q, k):
    n, places = len(q.times), {t: q.times.index(t) + 1 for t in q.failures}
    asked = map(int, re.findall(r"reliability at (\d+)", q.text))
    return [product(k, ((n + 1 - i) / (n + 2 - i) for t, i in places.items() if t <= end)) for end in asked]


@solves("05-shock-absorbers")
def _(q, k):
    n, rank = len(q.times), 0
    for reverse in risk_sets(q, q("failure at #")):
        rank = k.keep(rank + (n + 1 - rank) / (1 + reverse))
    return "adjusted", rank, (rank - 0.3) / (n + 0.4)


@solves("05-brief-test")
def _(q, k):
    (n, end), x = q("runs # drive belts for #"), len(q.times)
    R = product(k, (1 - 1 / (n - i) for i in range(x)))
    return R, k.keep(sum(q.times) + (n - x) * end) / x, "too-high", "unknown"


def chi_square(q, k, observed, expected, estimated):
    statistic = sum(k.keep((o - e) ** 2 / e) for o, e in zip(observed, expected, strict=True))
    df = len(observed) - 1 - estimated
    return statistic, df, verdict(statistic > k.chi2(q("the #% level") / 100, df))


def expected_counts(k, n, F):
    return [k.keep(n * (b - a)) for a, b in itertools.pairwise([0, *F, 1])]


@solves("06-lift-controllers")
def _(q, k):
    observed, mean = q.row("Failures"), q("mean of #")
    expected = expected_counts(
        k, sum(observed), [1 - k.keep(math.exp(-t / mean)) for t in q.ends("Life")[:-1]]
    )
    return expected[1], *chi_square(q, k, observed, expected, 0)


@solves("06-equal-probability")
def _(q, k):
    n, mean = len(q.times), k.keep(np.mean(q.times))
    bounds = [k.keep(-mean * k.keep(math.log(1 - i / 4))) for i in (1, 2, 3)]
    return bounds[0], *chi_square(q, k, np.histogram(q.times, [0, *bounds, math.inf])[0], [n / 4] * 4, 1)


@solves("06-pooling")
def _(q, k):
    observed, expected = q.row("Observed"), q.row("Expected")
    if k is Exact:
        # In equal cells the count of cells survived is geometric, which gives the estimate in closed form.
        survived = sum(i * o for i, o in enumerate(observed))
        p = survived / (survived + sum(observed[:-1]))
        unrounded = expected_counts(k, sum(observed), [1 - p**i for i in range(1, len(observed))])
        assert np.allclose(unrounded, expected, atol=0.0051)
        expected = unrounded
    while min(expected) < 5:
        observed, expected = ([*cells[:-2], sum(cells[-2:])] for cells in (observed, expected))
    return len(observed), *chi_square(q, k, observed, expected, 1)


@solves("06-repair-times")
def _(q, k):
    observed, (mu, sigma) = q.row("Repairs"), q("mu = #", "sigma = #")
    expected = expected_counts(k, sum(observed), [k.phi((t - mu) / sigma) for t in q.ends("Minutes")[:-1]])
    return expected[1], *chi_square(q, k, observed, expected, 2)


@solves("06-review-a-report")
def _(q, k):
    cells, statistic, level = q("in # cells", "statistic is #", "the #% level")
    critical = k.chi2(level / 100, cells - 3)
    return cells - 3, critical, verdict(statistic > critical), "type-1" if statistic > critical else "type-2"


def actuarial(q, n):
    """Each interval's effective number at risk, and its failures."""
    rows = []
    for d, w in zip(q.row("Failed"), q.row("Withdrawn"), strict=True):
        rows.append((n - w / 2, d))
        n -= d + w
    return rows


def greenwood(k, rows):
    R = product(k, (1 - k.keep(d / n) for n, d in rows))
    return R, k.keep(R * math.sqrt(k.keep(sum(k.keep(d / n / (n - d)) for n, d in rows))))


@solves("07-water-meters")
def _(q, k):
    rows = actuarial(q, q("follows #"))
    return rows[1][0], rows[1][1] / rows[1][0], greenwood(k, rows)[0]


@solves("07-pacemaker-leads")
def _(q, k):
    R, error = greenwood(k, actuarial(q, q("follows #")))
    return R, error, R - k.u(0.025) * error


@solves("07-subsea-valves")
def _(q, k):
    R, error = greenwood(k, [(n, 1) for n in risk_sets(q, q("reliability at #"))])
    assert R + 1.96 * error > 1
    centre, spread = k.keep(math.log(k.keep(-math.log(R)))), k.keep(error / R / k.keep(-math.log(R)))
    return R, error, math.exp(-k.keep(math.exp(centre + k.u(0.025) * spread)))


@solves("07-leased-vans")
def _(q, k):
    rows, years = actuarial(q, q("of # vans")), q("reliability at #")
    R, later = (greenwood(k, rows[:j])[0] for j in (years, years + 1))
    return "life-table", R, later / R


@solves("07-street-lights")
def _(q, k):
    R, error = greenwood(k, list(zip(q.row("At risk"), q.row("Failed"), strict=True)))
    bound = R - k.u(0.05) * error
    return R, bound, "yes" if bound >= q("at least #,") else "no"


@solves("08-weibull-paper")
def _(q, k):
    x = [k.places(math.log(t)) for t in q.times]
    y = [k.places(math.log(-math.log(1 - k.places((i - 0.3) / 5.4)))) for i in range(1, 6)]
    shape = k.keep(np.polyfit(x, y, 1)[0])
    scale = math.exp(k.keep(np.mean(x)) - k.keep(np.mean(y)) / shape)
    return shape, scale, "wear-out" if shape > 1 else "early"


def b10(k, scale, shape):
    return scale * k.keep(k.keep(-math.log(0.9)) ** k.keep(1 / shape))


@solves("08-bearing-b10")
def _(q, k):
    shape, scale, age, more = q("beta = #", "\\eta = #", "run for #", "for # more")
    R, later = (k.keep(math.exp(-k.keep(k.keep(t / scale) ** shape))) for t in (age, age + more))
    return b10(k, scale, shape), R, later / R


@solves("08-model-choice")
def _(q, k):
    mean, r = k.keep(sum(q.times) / len(q.failures)), len(q.failures)
    height = -r * k.keep(math.log(mean)) - k.keep(sum(q.times) / mean)
    gap = (2 - 2 * height) - (4 - 2 * q("L = #"))
    return mean, height, 2 - 2 * height, "weibull" if gap > 2 else "exponential" if gap < -2 else "either"


@solves("08-known-shape")
def _(q, k):
    shape, r = q("beta = #"), len(q.failures)
    scale = k.keep(k.keep(sum(k.keep(t**shape) for t in q.times) / r) ** k.keep(1 / shape))
    if k is Exact:
        t = np.array(q.times)
        best = optimize.minimize_scalar(lambda x: r * shape * x + np.sum((t / np.exp(x)) ** shape), (3, 5))
        assert math.isclose(math.exp(best.x), scale, rel_tol=1e-5)
    return scale, b10(k, scale, shape)


@solves("08-lognormal-repairs")
def _(q, k):
    logs = np.array([k.places(math.log(t)) for t in q.times])
    mu = k.keep(logs.mean())
    sigma = k.keep(math.sqrt(np.mean((logs - mu) ** 2)))
    return mu, sigma, 1 - k.phi((k.places(math.log(q("longer than #"))) - mu) / sigma)


def bartlett(k, values):
    r = len(values)
    gap = k.places(math.log(k.keep(np.mean(values)))) - k.places(
        np.mean([k.places(math.log(x)) for x in values])
    )
    B = 2 * r * gap / k.keep(1 + (r + 1) / (6 * r))
    return B, verdict(not k.chi2(0.95, r - 1) < B < k.chi2(0.05, r - 1))


@solves("09-bartlett")
def _(q, k):
    B, decision = bartlett(k, q.times)
    return B, k.chi2(0.95, len(q.times) - 1), decision


@solves("09-spacings")
def _(q, k):
    n, t = q("of # capacitors"), q.times
    spacings = np.diff([0, *(sum(t[:i]) + (n - i) * t[i] for i in range(len(t)))])
    return "spacings", spacings[2], *bartlett(k, spacings)


@solves("09-mann")
def _(q, k):
    n, t, z = q("of # welds"), q.row("$t_i$"), q.row("$Z_i$")
    unrounded = [math.log(-math.log(1 - (i + 0.5) / (n + 0.25))) for i in range(len(t))]
    assert np.allclose(z, unrounded, atol=1e-4)
    leaps = np.diff([k.places(math.log(x)) for x in t]) / np.diff(unrounded if k is Exact else z)
    k1, k2 = len(t) // 2, (len(t) - 1) // 2
    M, critical = leaps[k1:].mean() / leaps[:k1].mean(), q(f"F({2 * k2}, {2 * k1}) = #")
    assert abs(critical - stats.f.isf(0.05, 2 * k2, 2 * k1)) < 0.0051
    return leaps[0], M, verdict(critical < M)


@solves("09-kolmogorov-smirnov")
def _(q, k):
    fitted, n = "estimated from" in q, len(q.times)
    mean = k.keep(np.mean(q.times)) if fitted else q("mean of #")
    F = [1 - k.keep(math.exp(-k.keep(t / mean))) for t in q.times]
    D = max(abs(f - step / n) for i, f in enumerate(F) for step in (i, i + 1))
    critical = q("# in Lilliefors" if fitted else "# in the usual")
    return F[0], D, "lilliefors" if fitted else "usual", verdict(critical < D)


@solves("09-which-test")
def _(q, k):
    mean, n = k.keep(np.mean(q.times)), len(q.times)
    F = [k.places(1 - math.exp(-k.places(t / mean))) for t in q.times]
    terms = ((2 * i + 1) * (k.places(math.log(F[i])) + k.places(math.log(1 - F[-1 - i]))) for i in range(n))
    A2 = -n - sum(terms) / n
    return "anderson-darling", A2, verdict(q("here is #") < A2)
