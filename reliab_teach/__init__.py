"""Reliability data analysis in which every result can show its working."""

from importlib import import_module
from typing import Any

_HOMES = {
    "DataError": "errors",
    "Formula": "working",
    "GroupedData": "data",
    "LifeData": "data",
    "Working": "working",
    "analyze": "analysis",
    "anderson_darling_test": "stats.edf_tests",
    "bartlett_test": "stats.bartlett",
    "chi_square_test": "stats.chi_square",
    "failure_terminated": "stats.life_tests",
    "failure_terminated_plan": "stats.plans",
    "fit": "stats.fitting",
    "grouped": "stats.grouping",
    "kaplan_meier": "stats.kaplan_meier",
    "ks_test": "stats.edf_tests",
    "life_table": "stats.life_table",
    "list_datasets": "data",
    "load_dataset": "data",
    "mann_test": "stats.mann",
    "product_limit": "stats.product_limit",
    "rank_adjustment": "stats.rank_adjustment",
    "rank_estimate": "stats.ranks",
    "rank_regression": "stats.rank_regression",
    "read_life_data": "data.reader",
    "sequential_plan": "stats.sequential",
    "time_terminated": "stats.life_tests",
    "time_terminated_plan": "stats.plans",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
