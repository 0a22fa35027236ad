"""Where the shipped files are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "datasets").is_dir() else _PACKAGE.parent

ASSETS = _PACKAGE / "assets"
DATASETS = _ROOT / "datasets"
NOTEBOOKS = _ROOT / "notebooks"
