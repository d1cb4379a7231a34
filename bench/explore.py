#!/usr/bin/env python3
"""Time `viaduct explore` and TLC side by side on the large models of the language suite."""
import argparse
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from runs import Run, Runner, print_table

WORKERS = "2"
KEYWORDS = ("CONSTANTS?|SPECIFICATION|INIT|NEXT|INVARIANTS?|PROPERT(?:Y|IES)|CONSTRAINTS?|"
            "ACTION[_-]CONSTRAINTS?|SYMMETRY|VIEW|CHECK_DEADLOCK|ALIAS|POSTCONDITION")


@dataclass
class Model:
    spec: Path
    config: Path
    states: int


def large_models(shared: Path, least_states: int) -> list[Model]:
    models = []
    for line in (shared / "suites" / "language.txt").read_text().splitlines():
        words = shlex.split(line, comments=True)
        count = re.search(r"states=(\d+)", words[0]) if words else None
        if count and int(count[1]) >= least_states:
            spec = shared / words[3]
            config = shared / words[5] if words[4:5] == ["--config"] else spec.with_suffix(".cfg")
            models.append(Model(spec, config, int(count[1])))
    return models


def safety_config(config: Path) -> str:
    """The .cfg without its properties, so that both tools do the same work."""
    text = re.sub(r"\(\*.*?\*\)|\\\*[^\n]*", " ", config.read_text(), flags=re.DOTALL)
    sections = re.split(rf"(?<![\w-])(?=(?:{KEYWORDS})\b)", text)
    kept = "".join(section for section in sections if not section.startswith("PROPERT"))
    return kept if "CHECK_DEADLOCK" in kept else kept + "\nCHECK_DEADLOCK FALSE\n"


def run_tlc(java: list[str], spec: Path, config: Path) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        command = [*java, "tlc2.TLC", "-workers", WORKERS, "-metadir", scratch,
                   "-config", str(config), str(spec)]
        start = time.monotonic()
        with subprocess.Popen(command, cwd=scratch, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.monotonic() - start
    counts = re.findall(r"(\d+) distinct states found, 0 states left", output)
    if process.returncode or not counts:
        sys.exit(f"TLC failed on {spec}:\n{output}")
    return Run({"distinct_states": int(counts[-1])}, seconds, usage.ru_maxrss / 1024)


def medians(runs: list[Run], model: Model, tool: str) -> tuple[float, float]:
    """Seconds and megabytes, once every run has found the states that the suite expects."""
    for run in runs:
        if run.result.get("distinct_states") != model.states:
            sys.exit(f"{tool} did not find the {model.states} states of {model.spec}: {run.result}")
    return (statistics.median(run.seconds for run in runs),
            statistics.median(run.megabytes for run in runs))


def compare(runner: Runner, java: list[str], model: Model) -> list[object]:
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for module in model.spec.parent.glob("*.tla"):
            (Path(scratch) / module.name).write_bytes(module.read_bytes())
        spec = Path(scratch) / model.spec.name
        config = spec.with_suffix(".cfg")
        config.write_text(safety_config(model.config))
        for _ in range(runner.repeats):
            ours.append(runner.once(["explore", str(spec), "--jobs", WORKERS]))
            theirs.append(run_tlc(java, spec, config))
    seconds, megabytes = medians(ours, model, "viaduct")
    tlc_seconds, tlc_megabytes = medians(theirs, model, "TLC")
    return [model.spec.stem, f"{model.states:,}", f"{seconds:.2f}", f"{tlc_seconds:.1f}",
            f"{tlc_seconds / seconds:.1f}", f"{megabytes:.0f}", f"{tlc_megabytes:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, required=True, help="the folder with the suites")
    parser.add_argument("--tlc", type=Path, default=os.environ.get("TLA2TOOLS"),
                        help="the jar of an installed TLC; default: $TLA2TOOLS")
    parser.add_argument("--library", type=Path,
                        help="the folder with TLAPS.tla, which TLC needs for some of the models")
    parser.add_argument("--program", type=Path, default=Path("build/viaduct"))
    parser.add_argument("--least-states", type=int, default=250_000)
    parser.add_argument("--only", default="", help="only specs whose path has this text")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=360)
    options = parser.parse_args()
    if not options.tlc:
        print("Skipped the comparison with TLC: give its jar with --tlc or TLA2TOOLS.")
        return
    shared = options.shared.resolve()
    runner = Runner(options.program.resolve(), shared, options.repeats, options.timeout)
    java = ["java", "-XX:+UseParallelGC", "-cp", str(options.tlc.resolve())]
    if options.library:
        java.append(f"-DTLA-Library={options.library.resolve()}")
    rows = [compare(runner, java, model)
            for model in large_models(shared, options.least_states)
            if options.only in str(model.spec)]
    print_table(f"`explore` and TLC, {WORKERS} workers each",
                ["Model", "States", "Viaduct (s)", "TLC (s)", "Times as fast", "Viaduct (MB)",
                 "TLC (MB)"], rows)


if __name__ == "__main__":
    main()
