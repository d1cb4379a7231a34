#!/usr/bin/env python3
"""Fills in tests/tlc/operators.txt with the values that an installed TLC gives.

The class path needs TLC and the Community Modules. To add a case, add a line with the
expression alone.
"""

import argparse
import tempfile
from pathlib import Path

from tlc_batch import ask_tlc

TABLE = Path(__file__).resolve().parent.parent / "tests/tlc/operators.txt"
ARROW = "  ==>  "


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classpath")
    classpath = parser.parse_args().classpath
    preamble, *groups = TABLE.read_text().split("\nEXTENDS ")
    tables = [group.strip().splitlines() for group in groups]
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(number)) for number in range(len(tables))]
        for folder, (modules, *cases) in zip(folders, tables):
            folder.mkdir()
            values = "".join(f"Value{i + 1} == {case.split(ARROW)[0]}\n" for i, case in enumerate(cases))
            (folder / "Root.tla").write_text(f"---- MODULE Root ----\nEXTENDS {modules}\n{values}====\n")
            (folder / "Root.cfg").write_text("")
        answers = ask_tlc(classpath, folders)
    text = preamble
    for (modules, *cases), answer in zip(tables, answers):
        if len(answer.values) != len(cases):
            raise SystemExit(f"TLC refuses the cases under EXTENDS {modules}")
        text += f"\nEXTENDS {modules}\n"
        text += "".join(f"{case.split(ARROW)[0]}{ARROW}{value}\n" for case, value in zip(cases, answer.values))
    TABLE.write_text(text)


if __name__ == "__main__":
    main()
