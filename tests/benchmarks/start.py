import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import race


def results():
    with tempfile.TemporaryDirectory() as folder:
        settings = {"CURVEBOT_DATA_DIR": folder, "CURVEBOT_FEEDS": "off", "PYTHONDONTWRITEBYTECODE": ""}

        def run(*command):
            return subprocess.run(
                command, env=os.environ | settings, cwd=folder, capture_output=True, check=True
            ).stdout

        yield race(
            "One terminal answer, as a whole process",
            "importing numpy, pydantic-settings and SQLAlchemy",
            lambda: run(Path(sys.executable).with_name("curvebot"), "--json", "/curve 2.0 2.2 2.4 2.6 2.8"),
            lambda: run(sys.executable, "-c", "import numpy, pydantic_settings, sqlalchemy"),
            lambda ours, _: b"0.98039" in ours,
            rounds=11,
            at_most=1.5,
        )
