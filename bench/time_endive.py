#!/usr/bin/env python3
"""Time an installed Endive on the protocols of a suite, and save the times as JSON."""
import argparse
import ast
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path


def benchmark_names(endive: Path) -> dict[str, str]:
    """Map each spec's name to the name that Endive's benchmark script gives it."""
    for node in ast.parse((endive / "benchmark.py").read_text()).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "benchmark_specs":
            return {row[1]: row[0] for row in ast.literal_eval(node.value) if row[1]}
    sys.exit(f"{endive}/benchmark.py lists no benchmarks")


def suite_specs(suite: Path) -> list[str]:
    words = suite.read_text().split()
    return [Path(word).stem for word in words if word.endswith(".tla")]


def time_one(endive: Path, name: str, cutoff: float) -> dict[str, object]:
    command = [sys.executable, "benchmark.py", "--name", name, "--tlc_workers", "2", "--fmcad22"]
    start = time.monotonic()
    # Its own process group, so that a cut-off also ends the TLC that it started.
    with subprocess.Popen(command, cwd=endive, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, start_new_session=True) as process:
        try:
            output, _ = process.communicate(timeout=cutoff)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return {"seconds": cutoff, "outcome": "cut off"}
    seconds = time.monotonic() - start
    for line in output.splitlines():
        if line.startswith("Total duration:"):
            seconds = float(line.split()[2])
    found = "likely inductive? True" in output
    return {"seconds": seconds, "outcome": "found" if found else "failed"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("endive", type=Path, help="the folder of an installed Endive")
    parser.add_argument("suite", type=Path, help="the suite that lists the protocols")
    parser.add_argument("output", type=Path, help="the JSON file; finished runs in it are kept")
    parser.add_argument("--cutoff", type=float, default=300)
    options = parser.parse_args()
    names = benchmark_names(options.endive)
    times = json.loads(options.output.read_text()) if options.output.exists() else {}
    for spec in suite_specs(options.suite):
        if spec not in times:
            times[spec] = time_one(options.endive, names[spec], options.cutoff)
            options.output.write_text(json.dumps(times, indent=1) + "\n")
            print(spec, times[spec], flush=True)


if __name__ == "__main__":
    main()
