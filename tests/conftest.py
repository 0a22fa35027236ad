import os

import matplotlib
import pytest
from hypothesis import settings

from tests.support.browser import chromium, find_chromium

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # for the kernels that tests start, several at a time
matplotlib.use("agg")
settings.register_profile("course", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("course")


@pytest.fixture
def page():
    """A page in Chromium."""
    if find_chromium() is None:
        pytest.skip("no Chromium on PATH; install it, or set CHROMIUM to a Chrome or Edge executable")
    with chromium() as page:
        yield page
