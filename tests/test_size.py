"""The site stays within its download budget."""

from site_host import DIST
from size import first_screen, kilobytes


def test_the_first_screen_takes_1_megabyte_at_most_and_the_whole_site_5():
    assert any(file.suffix == ".wasm" and file.is_file() for file in first_screen())
    assert kilobytes(first_screen()) <= 1_000
    assert kilobytes(DIST.rglob("*")) <= 5_000
