import os
import subprocess

import pytest


@pytest.fixture(scope="session")
def lotwise():
    """Runs the command line, which scripts/test has built."""

    def run(*arguments):
        command = [os.environ["LOTWISE_COMMAND"], *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    return run
