"""The likelihood written out with scipy.stats and climbed by a general optimiser: a check on `fit`."""

import numpy as np
from scipy import optimize, stats

from reliab_teach import LifeData

FAMILIES = ["exponential", "weibull", "normal", "lognormal"]


def scipy_form(family, params):
    """A scipy distribution and its keyword arguments."""
    if family == "exponential":
        return stats.expon, {"scale": params["mean"]}
    if family == "weibull":
        return stats.weibull_min, {"c": params["shape"], "scale": params["scale"]}
    if family == "normal":
        return stats.norm, {"loc": params["mu"], "scale": params["sigma"]}
    return stats.lognorm, {"s": params["sigma"], "scale": np.exp(params["mu"])}


def params_at(family, location, log_spread=0.0):
    """Parameters from the coordinates of R's survreg."""
    if family == "exponential":
        return {"mean": np.exp(location)}
    if family == "weibull":
        return {"shape": np.exp(-log_spread), "scale": np.exp(location)}
    return {"mu": location, "sigma": np.exp(log_spread)}


def reference_log_likelihood(data, family, params):
    law, args = scipy_form(family, params)
    with np.errstate(all="ignore"):
        if isinstance(data, LifeData):
            terms = np.where(data.failed, law.logpdf(data.times, **args), law.logsf(data.times, **args))
            return terms @ data.counts
        start, end = data.edges[:-1], data.edges[1:]
        (F_start, F_end), (R_start, R_end) = law.logcdf([start, end], **args), law.logsf([start, end], **args)
        upper, lower = (
            R_start + np.log(-np.expm1(R_end - R_start)),
            F_end + np.log(-np.expm1(F_start - F_end)),
        )
        failed = np.where(start == 0, F_end, np.where(R_start < F_start, upper, lower))
        withdrawn = law.logsf(np.where(np.isinf(end), start, (start + end) / 2), **args)
    d, w = data.failures, data.censored
    return failed[d > 0] @ d[d > 0] + withdrawn[w > 0] @ w[w > 0]


def reference_maximum(data, family, location, spread, steps=150):
    """The highest ln L that Nelder-Mead finds from a start, and the parameters there."""
    k = 1 if family == "exponential" else 2

    def params(v):
        return params_at(family, location + spread * v[0], np.log(spread) + v[-1])

    def depth(v):
        return np.nan_to_num(-reference_log_likelihood(data, family, params(v)), nan=1e300, posinf=1e300)

    options = {"initial_simplex": 0.1 * np.eye(k + 1, k), "xatol": 1e-8, "fatol": 1e-12, "maxfev": steps}
    best = optimize.minimize(depth, np.zeros(k), method="Nelder-Mead", options=options)
    return -best.fun, params(best.x)
