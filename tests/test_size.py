"""The site stays within its download budget."""

from site_host import DIST
from size import first_screen, kilobytes


def test_the_first_screen_takes_600_kilobytes_at_most_and_the_whole_site_2500():
    assert any(file.suffix == ".wasm" and file.is_file() for file in first_screen())
    assert kilobytes(first_screen()) <= 600
    assert kilobytes(DIST.rglob("*")) <= 2_500
