"""The formula sheet, made from the Formula objects from which every result builds its working."""

import pkgutil
import re
from importlib import import_module

from .. import stats
from ..markup import inline_html
from ..mathml import mathml
from ..working import Formula, Step


def formulas_by_lesson() -> dict[int, list[Formula]]:
    """A module's docstring names its lesson, as in "(lesson 04)"; its formulas are listed under the first."""
    found: dict[int, list[Formula]] = {}
    seen: set[Formula] = set()
    for info in pkgutil.iter_modules(stats.__path__):
        module = import_module(f"{stats.__name__}.{info.name}")
        for formula in vars(module).values():
            if isinstance(formula, Formula) and formula not in seen:
                seen.add(formula)
                lesson = re.search(r"lessons? (\d\d)", module.__doc__ or "")
                found.setdefault(int(lesson[1]) if lesson else 99, []).append(formula)
    return dict(sorted(found.items()))


def formula_rows(formulas: list[Formula]) -> str:
    rows = []
    for formula in formulas:
        maths = mathml(rf"\displaystyle {Step('', formula.symbol, formula.expression).pieces()[0]}")
        rows.append(
            f"<tr><td>{inline_html(formula.name)}</td><td>{maths}</td><td>{inline_html(formula.note)}</td></tr>"
        )
    return f'<table class="rt-sheet">{"".join(rows)}</table>'
