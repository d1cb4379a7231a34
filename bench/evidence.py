#!/usr/bin/env python3
"""Prove specs, have other tools check the evidence of each proof, and print a table."""
import argparse
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from runs import Runner, print_table

# Standard for TLC, but not in TLAPS's library.
TLC_ONLY_MODULES = ["Randomization"]
PASSED = "ok"


@dataclass
class Evidence:
    """The folder that one proof left, and the tools that check it."""
    options: argparse.Namespace
    arguments: list[str]
    folder: Path

    @property
    def spec(self) -> Path:
        root: Path = self.options.root
        return root / next(word for word in self.arguments if word.endswith(".tla"))

    def file(self, ending: str) -> str:
        return str(self.folder / f"{self.spec.stem}{ending}")

    def passed_on(self, *names: str) -> list[str]:
        pairs = zip(self.arguments, self.arguments[1:])
        return [word for pair in pairs if pair[0] in names for word in pair]

    def run(self, log: str, command: list[str], folder: Path) -> tuple[int | None, str]:
        """The exit code, or None after the time limit, and the output."""
        path = self.folder.parent / f"{log}.log"
        # Its own process group, so that the limit also ends the provers that it started.
        with path.open("w") as output, subprocess.Popen(
                command, cwd=folder, stdout=output, stderr=subprocess.STDOUT,
                start_new_session=True) as process:
            try:
                process.wait(self.options.timeout)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return None, ""
        return process.returncode, path.read_text(errors="replace")

    def outcome(self, log: str, command: list[str], folder: Path) -> str:
        code, _ = self.run(log, command, folder)
        return PASSED if code == 0 else "time" if code is None else f"exit {code}"

    def check(self, log: str, arguments: list[str]) -> str:
        command = [str(self.options.program), "check", *arguments,
                   *self.passed_on("--pin", "--vary", "-I")]
        return self.outcome(log, command, self.options.root)

    def plan(self) -> str:
        return self.check("plan", [str(self.spec), "--plan", self.file(".plan"),
                                   *self.passed_on("--inv", "--property", "--config", "--const")])

    def inductive(self) -> str:
        return self.check("inductive", [self.file("_Inductive.tla"), "--with", "IndInv",
                                        "-I", str(self.spec.parent)])

    def java(self, program: str) -> list[str]:
        library = [str(self.spec.parent)]
        if self.options.tlapm:  # a spec with proofs extends modules of TLAPS's
            library.append(self.run("where", [str(self.options.tlapm), "--where"],
                                    self.folder)[1].strip())
        return ["java", "-XX:+UseSerialGC", f"-DTLA-Library={os.pathsep.join(library)}",
                "-cp", str(self.options.tla2tools), program]

    def sany(self) -> str:
        modules = sorted(path.name for path in self.folder.glob("*.tla"))
        code, output = self.run("sany", [*self.java("tla2sany.SANY"), *modules], self.folder)
        # It exits with 0 on some errors.
        return PASSED if code == 0 and "*** Errors" not in output else "FAILED"

    def tlc(self) -> str:
        command = [*self.java("tlc2.TLC"), "-metadir", str(self.folder.parent / "states"),
                   f"{self.spec.stem}_Inductive"]
        return self.outcome("tlc", command, self.folder)

    def cvc5(self) -> str:
        scripts = sorted((self.folder / "obligations").glob("*.smt2"))
        command = ["cvc5", "--full-saturate-quant", "--tlimit=2000"]
        answers = [self.run("cvc5", [*command, str(script)], self.folder)[1] for script in scripts]
        if not scripts:
            return "no queries"
        if any(answer.startswith(("sat", "(error")) for answer in answers):
            return "FAILED"
        return f"{PASSED} ({answers.count('unsat' + os.linesep)}/{len(scripts)} unsat)"

    def tlaps(self) -> str:
        scratch = self.folder.parent
        if self.options.tla2tools:
            with zipfile.ZipFile(self.options.tla2tools) as jar:
                for name in TLC_ONLY_MODULES:
                    text = jar.read(f"tla2sany/StandardModules/{name}.tla")
                    (scratch / f"{name}.tla").write_bytes(text.expandtabs())
        command = [str(self.options.tlapm), "--strict", "--cleanfp", "--threads", "1",
                   "--stretch", str(self.options.stretch), "-I", str(self.spec.parent),
                   "-I", str(scratch), self.file("_Proof.tla")]
        start = time.monotonic()
        code, output = self.run("tlapm", command, scratch)
        if code == 0:
            return f"{PASSED} ({time.monotonic() - start:.0f} s)"
        failed = re.search(r"\d+/\d+ obligations? failed", output)
        return failed[0] if failed else "time" if code is None else f"exit {code}"


CHECKS: dict[str, Callable[[Evidence], str]] = {
    "plan": Evidence.plan, "inductive": Evidence.inductive, "cvc5": Evidence.cvc5,
    "SANY": Evidence.sany, "TLC": Evidence.tlc, "TLAPS": Evidence.tlaps,
}


def absolute(text: str) -> Path:
    return Path(text).absolute()


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="a spec with its options, as one word")
    parser.add_argument("--suite", action="append", default=[], help="a list in ROOT/suites")
    parser.add_argument("--root", type=absolute, default=Path.cwd(), help="where paths start")
    parser.add_argument("--program", type=absolute,
                        default=Path(__file__).absolute().parent.parent / "build/viaduct")
    parser.add_argument("--tlapm", type=absolute, default=os.environ.get("TLAPM"))
    parser.add_argument("--tla2tools", type=absolute, default=os.environ.get("TLA2TOOLS"))
    parser.add_argument("--check", action="append", choices=CHECKS, help="default: all")
    parser.add_argument("--timeout", type=float, default=900, help="seconds for each tool")
    parser.add_argument("--stretch", type=float, default=1, help="multiplies TLAPS's time limits")
    parser.add_argument("--keep", type=absolute, help="a folder for the evidence and the logs")
    return parser.parse_args()


def chosen_checks(options: argparse.Namespace) -> list[str]:
    checks: list[str] = options.check or list(CHECKS)
    for check, tool in [("SANY", "tla2tools"), ("SANY", "tlapm"), ("TLC", "tla2tools"),
                        ("TLAPS", "tlapm")]:
        if check in checks and not getattr(options, tool):
            print(f"{check} is skipped: give --{tool}", file=sys.stderr)
            checks.remove(check)
    return checks


def main() -> None:
    options = parse_options()
    checks = chosen_checks(options)
    runner = Runner(options.program, options.root, 1, options.timeout)
    cases = [["prove", *shlex.split(case)] for case in options.cases]
    cases += [case for suite in options.suite for case in runner.suite(suite)]
    rows: list[list[object]] = []
    passed = dict.fromkeys(checks, 0)
    with tempfile.TemporaryDirectory() as scratch:
        for arguments in cases:
            name = " ".join(Path(word).name for word in arguments[1:])
            folder = (options.keep or Path(scratch)) / re.sub(r"\W+", "_", name) / "out"
            run = runner.once([*arguments, "--out", str(folder)])
            evidence = Evidence(options, arguments, folder)
            cells = [CHECKS[check](evidence) if run.verdict == "proved" else run.verdict
                     for check in checks]
            for check, cell in zip(checks, cells):
                passed[check] += cell.startswith(PASSED)
            rows.append([name, run.lemmas, run.result.get("proof_steps", ""), *cells])
            print(*rows[-1], sep=" | ", file=sys.stderr, flush=True)
    rows.append(["Passed", "", "", *(f"{count} of {len(cases)}" for count in passed.values())])
    print_table("Evidence", ["Case", "Lemmas", "Proof steps", *checks], rows)
    sys.exit(any(count < len(cases) for count in passed.values()))


if __name__ == "__main__":
    main()
