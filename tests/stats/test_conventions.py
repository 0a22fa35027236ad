"""What holds across the public functions."""

import inspect
import math
from pathlib import Path

import numpy as np
import pytest

import reliab_teach as rt

DATA = "10, 20, 20+, 30, 40+"
TEST = rt.time_terminated(3, n=10, duration=20, replacement=True)
RESULTS = [TEST, rt.kaplan_meier(DATA), rt.life_table(DATA, [0, 20, 40]), rt.fit(DATA, "normal")]


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: type(result).__name__)
def test_reliability_and_its_interval_are_asked_for_in_one_way(result):
    parameters = inspect.signature(result.reliability_interval).parameters
    assert list(parameters) == ["mission_time", "confidence", "sides", "method"]
    interval = result.reliability_interval(20, 0.9, "lower", parameters["method"].default)
    assert result.reliability([20])[0] == result.reliability(t=20) == pytest.approx(interval.estimate)
    for impossible in ([1e300], [10**400], [20, 1e-17, "lower"]):
        with pytest.raises(rt.DataError):
            result.reliability_interval(*impossible)


def test_a_life_test_gives_reliability_or_says_why_not():
    assert TEST.reliability(10) == pytest.approx(math.exp(-10 * 3 / 200))
    none = rt.time_terminated(0, n=10, duration=20)
    for value in (none.mean_life, none.failure_rate, none.reliability(10)):
        assert math.isnan(value)
        assert "nothing failed" in repr(value)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ([np.timedelta64(5, "h"), np.timedelta64(2, "D")], "Convert to hours"),
        ([np.datetime64("2020-01-01")], "Convert to hours"),
        ("vanes.csv", "read_life_data"),
        (Path("vanes"), "read_life_data"),
        (np.array(5.0), "in a list"),
    ],
)
def test_what_is_not_a_list_of_times_is_refused_with_advice(data, words):
    with pytest.raises(rt.DataError, match=words):
        rt.kaplan_meier(data)


def test_a_duration_is_not_read_as_an_age():
    with pytest.raises(rt.DataError, match="Convert to hours"):
        rt.fit(DATA, "weibull").reliability(np.timedelta64(2, "D"))


def test_options_at_and_past_their_limits():
    assert rt.ks_test([3, 8, 20, 41], alpha=1 - 1e-16).critical_value > 0
    with pytest.raises(rt.DataError, match="family must be one of"):
        rt.compare_fits(DATA, families=None)
