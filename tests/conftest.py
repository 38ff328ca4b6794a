import measure
import pytest


@pytest.fixture(scope="session")
def lotwise():
    """Runs the command line, which scripts/test has built."""
    return lambda *arguments: measure.lotwise(*map(str, arguments))
