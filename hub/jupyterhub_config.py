"""JupyterHub for one class. The recipe is in docs/hub.md."""

import sys
from pathlib import Path

c = get_config()  # noqa: F821  JupyterHub provides it
programs = Path(sys.executable).parent

# This machine only. Students reach it through an HTTPS proxy that you put in front.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Members of this Unix group sign in with their own passwords, and work in their own home folders.
c.LocalAuthenticator.allowed_groups = {"reliability"}

# Each start, as the student, copies or updates their lessons before it opens JupyterLab.
c.Spawner.cmd = [
    "sh",
    "-c",
    '"$1/reliab-teach" lab --copy-only; exec "$1/jupyterhub-singleuser"',
    "start",
    str(programs),
]
c.Spawner.default_url = "/lab/tree/reliability-course/00_start_here.ipynb"
c.Spawner.http_timeout = 120  # a whole class starts at once
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1"}
