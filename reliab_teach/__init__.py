"""Reliability data analysis in which every result can show its working."""

from .data import GroupedData, LifeData, list_datasets, load_dataset
from .errors import DataError
from .stats.life_tests import failure_terminated, time_terminated
from .working import Formula, Working

__all__ = [
    "DataError",
    "Formula",
    "GroupedData",
    "LifeData",
    "Working",
    "failure_terminated",
    "list_datasets",
    "load_dataset",
    "time_terminated",
]
