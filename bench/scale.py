#!/usr/bin/env python3
"""Time `viaduct prove` on systems of more and more stages, and print the curve."""
import argparse
import tempfile
from pathlib import Path

from runs import Runner, print_table
from scale_specs import write_spec


def measure(runner: Runner, kind: str, stages: int, with_global: bool) -> list[object]:
    spec = str(write_spec(runner.root, kind, stages))
    run = runner.median(["prove", spec])
    row: list[object] = [f"{kind} of {stages}", len(run.components), run.time_or_verdict,
                         f"{run.seconds / stages:.2f}", f"{run.megabytes:.0f}"]
    if with_global:
        row.append(runner.median(["prove", spec, "--global"]).time_or_verdict)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path,
                        default=Path(__file__).parent.parent / "build" / "viaduct")
    parser.add_argument("--stages", type=int, nargs="+", default=[4, 12, 40])
    parser.add_argument("--kinds", nargs="+", choices=["copies", "chain"],
                        default=["copies", "chain"])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=300)
    parser.add_argument("--with-global", action="store_true", help="time --global too")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        runner = Runner(options.program.resolve(), Path(folder), options.repeats, options.timeout)
        rows = [measure(runner, kind, stages, options.with_global)
                for kind in options.kinds for stages in options.stages]
    header = ["System", "Contracts", "Seconds", "Seconds a stage", "MB"]
    print_table("Systems of many stages", header + ["--global"] * options.with_global, rows)


if __name__ == "__main__":
    main()
