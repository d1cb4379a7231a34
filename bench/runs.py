"""Timed runs of the viaduct program, and Markdown tables of them."""
import json
import os
import shlex
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SLOW_SECONDS = 10


@dataclass
class Run:
    result: dict[str, Any]
    seconds: float
    megabytes: float

    @property
    def verdict(self) -> str:
        return str(self.result.get("verdict", "crashed"))

    @property
    def components(self) -> list[dict[str, Any]]:
        return list(self.result.get("components", []))

    @property
    def lemmas(self) -> int:
        return sum(len(part["lemmas"]) for part in self.components)

    @property
    def time_or_verdict(self) -> str:
        return f"{self.seconds:.2f}" if self.verdict == "proved" else self.verdict


@dataclass
class Runner:
    program: Path
    root: Path
    repeats: int
    timeout: float

    def once(self, arguments: list[str]) -> Run:
        command = [str(self.program), *arguments, "--json", "--quiet",
                   "--timeout", str(self.timeout)]
        start = time.monotonic()
        with subprocess.Popen(command, cwd=self.root, stdout=subprocess.PIPE) as process:
            assert process.stdout
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        return Run(json.loads(output or "{}"), time.monotonic() - start, usage.ru_maxrss / 1024)

    def median(self, arguments: list[str]) -> Run:
        """The run with the median time. A slow case runs once."""
        runs = [self.once(arguments)]
        while len(runs) < self.repeats and runs[0].seconds < SLOW_SECONDS:
            runs.append(self.once(arguments))
        middle = statistics.median_low(run.seconds for run in runs)
        return next(run for run in runs if run.seconds == middle)

    def suite(self, name: str) -> list[list[str]]:
        """The arguments of each `prove` case of a suite that expects a proof."""
        lines = (self.root / "suites" / f"{name}.txt").read_text().splitlines()
        cases = (shlex.split(line, comments=True) for line in lines)
        return [words[2:] for words in cases if words and words[0].startswith("proved")]


def print_table(title: str, header: list[str], rows: list[list[object]]) -> None:
    print(f"\n### {title}\n")
    lines: list[Sequence[object]] = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    for row in lines:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
