"""Every panel of the course, for the tests and benchmarks."""

import pkgutil
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from .panel import Panel


def all_panels() -> dict[str, Callable[[], Panel]]:
    """The functions in each lesson module's PANELS, by names such as "lesson01.timeline"."""
    modules = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    return {
        f"{name}.{make.__name__}": make
        for name in modules
        if name.startswith("lesson")
        for make in import_module(f"{__package__}.{name}").PANELS
    }
