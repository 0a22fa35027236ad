"""Set up the course in a private environment, then run it.

python start.py            open the course in JupyterLab
python start.py test       run the tests, the notebooks included
python start.py COMMAND …  any other reliab-teach command; see --help
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = HOME / "reliab-teach-installed.txt"  # written last, so an interrupted install leaves none
TESTS = ["pytest", "--nbval", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadscope"]


def install(testing: bool) -> None:
    """Do nothing, and touch no network, if this checkout's requirements are already installed."""
    wanted, place = digest((ROOT / "pyproject.toml").read_bytes()), digest(os.fsencode(ROOT))
    found = STAMP.read_text().split() if STAMP.exists() and works() else []
    if wanted in found and place in found and (not testing or "test" in found):
        return
    print("Setting up. This needs the network, and takes a few minutes the first time.", flush=True)
    # pip cannot see that a package is half written, so an unfinished or moved environment is built again.
    if place not in found:
        found = []
        if subprocess.call([sys.executable, "-m", "venv", "--clear", HOME]):
            fail("On Debian or Ubuntu, install python3-venv.")
    extras = "[test]" if testing or "test" in found else ""
    pip: list[str | Path]
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable", f".{extras}"]
    # An interruption leaves no stamp. A failed download harms nothing, so then the old stamp goes back.
    STAMP.unlink(missing_ok=True)
    status = subprocess.call(pip, cwd=ROOT)
    if status:
        if status == 1 and found and works("import reliab_teach"):
            STAMP.write_text(" ".join(found))
        fail("Check the network connection.")
    STAMP.write_text(f"{wanted} {place} {extras.strip('[]')}")


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def works(code: str = "") -> bool:
    try:
        return subprocess.call([PYTHON, "-I", "-c", code], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def fail(advice: str) -> None:
    sys.exit(f"\nSet-up failed; the reason is above. {advice} Then run this command again.")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["lab", *arguments]
    install(testing)
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if testing:
        os.chdir(ROOT)
    command = [str(PYTHON), "-m", *([*TESTS, *arguments[1:]] if testing else ["reliab_teach", *arguments])]
    if os.name != "nt":
        os.execv(PYTHON, command)
    child = subprocess.Popen(command)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child got it too, and decides when to stop
            pass


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nSet-up was interrupted. Run the same command to start it again.")
