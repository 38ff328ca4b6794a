"""Puts the five files of each Tempelmeier-Buschkuehl instance into a folder of its own."""

import argparse
import shutil
from collections.abc import Iterator
from pathlib import Path
from random import Random


def instances(folder: Path) -> Iterator[tuple[str, list[Path]]]:
    """Of one class, each with its name. The capacity's file says what the others must match."""
    for capacity in sorted(folder.glob("*.cap")):
        size, structure, machines, demand, _, _, setup_times = list(capacity.stem)
        shared = [
            folder / f"{size}{structure}{machines}.dat",
            folder / f"{size}{structure}_{demand}.dem",
            folder / f"{size}_____{setup_times}.set",
            capacity,
        ]
        for costs in sorted(folder.glob(f"{size}{structure}_{demand}?.sco")):
            yield f"{folder.name}_{capacity.stem}_{costs.stem[-1]}", [*shared, costs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the folder with class1 to class6")
    parser.add_argument("target", type=Path)
    parser.add_argument("--sample", type=int, metavar="N", help="only so many of each class")
    options = parser.parse_args()
    for folder in sorted(options.source.glob("class?")):
        cases = list(instances(folder))
        for name, files in Random(1).sample(cases, min(options.sample or len(cases), len(cases))):
            (options.target / name).mkdir(parents=True, exist_ok=True)
            for file in files:
                shutil.copy(file, options.target / name)


if __name__ == "__main__":
    main()
