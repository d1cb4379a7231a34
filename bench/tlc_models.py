#!/usr/bin/env python3
"""Runs `explore` on the safety models of TLC's own tests, and compares with what those expect.

The expected exit status and number of distinct states are read from the test classes, so no Java
runs. Tests of liveness, simulation, the debugger and other modes are left out.
"""

import argparse
import json
import re
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

OTHER_MODES = re.compile(
    r'"-(simulate|generate|dfid|debugger|recover|continue|loadTrace|inv|invlevel|postcondition)"'
    r"|VIOLATION_LIVENESS|TLC_TEMPORAL_PROPERTY_VIOLATED|@Ignore|abstract class|System\.setProperty"
)
VERDICTS = {"SUCCESS": "ok", "VIOLATION_SAFETY": "violated", "VIOLATION_ASSERT": "violated",
            "VIOLATION_DEADLOCK": "deadlock"}


@dataclass(frozen=True)
class Case:
    spec: Path
    config: Path
    verdict: str
    states: int | None
    seeks_deadlock: bool


def suite_case(test: Path, models: Path, text: str) -> Case | None:
    """These are named after their class, and give their counts to the constructor."""
    spec = models / "suite" / (test.stem.lower() + ".tla")
    status = re.search(r"ExitStatus\.(\w+)", text)
    verdict = VERDICTS.get(status[1], "error") if status else "ok"
    counts = re.search(r'super\("\d+",\s*"(\d+)"', text)
    states = None if "SuiteETestCase" in text or verdict != "ok" else int(counts[1]) if counts else 1
    return Case(spec, spec.with_suffix(".cfg"), verdict, states, verdict == "deadlock") if spec.exists() else None


def read_case(test: Path, models: Path) -> Case | None:
    text = re.sub(r"/\*.*?\*/|(?<!:)//[^\n]*", "", test.read_text(errors="replace"), flags=re.S)
    call = re.search(r'super\(\s*"([^"]+)"\s*(?:,\s*"([^"]*)")?([^;]*);', text)
    if OTHER_MODES.search(text):
        return None
    if re.search("extends SuiteE?TestCase", text):
        return suite_case(test, models, text)
    if not call or not re.search("extends (ModelCheckerTestCase|AbstractCoverageTest)", text):
        return None
    folder = models / (call[2] or ("coverage" if "AbstractCoverageTest" in text else ""))
    spec = folder / (call[1].removesuffix(".tla") + ".tla")
    named = re.search(r'"-config",\s*"([^"]+)"', call[3])
    name = named[1] if named else spec.stem
    config = folder / (name if name.endswith((".tla", ".cfg")) else name + ".cfg")
    if not spec.exists() or not config.exists():
        return None
    status = re.search(r"ExitStatus\.(\w+)", call[3])
    verdict = VERDICTS.get(status[1], "error") if status else "ok"
    counts = re.search(r'assertTrue\(recorder\.recordedWithStringValues\(EC\.TLC_STATS,\s*"\d+",\s*"(\d+)"', text)
    states = int(counts[1]) if counts and verdict == "ok" and int(counts[1]) else None
    return Case(spec, config, verdict, states, verdict == "deadlock")


def difference(program: str, case: Case, seconds: int) -> str | None:
    command = [program, "explore", str(case.spec), "--config", str(case.config), "--json", "--jobs", "1",
               "--timeout", str(seconds), "--memory", "2000", *(["--deadlock"] if case.seeks_deadlock else [])]
    result = json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)
    verdict = "ok" if result["verdict"] == "vacuous" else result["verdict"]
    if verdict != case.verdict:
        cause = result["errors"][0]["message"] if verdict == "error" else ""
        return f"{verdict}, not {case.verdict}: {cause}"
    if case.states is not None and result.get("distinct_states", 0) != case.states:
        return f"other count: {result.get('distinct_states')}, not {case.states}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tools", type=Path, help="the folder org.lamport.tlatools, with test/ and test-model/")
    parser.add_argument("--program", default="build/viaduct")
    parser.add_argument("--seconds", type=int, default=10)
    options = parser.parse_args()
    models = options.tools / "test-model"
    found = (read_case(test, models) for test in sorted((options.tools / "test").rglob("*.java")))
    cases = list(dict.fromkeys(case for case in found if case))
    matched: Counter[str] = Counter()
    for case in cases:
        why = difference(options.program, case, options.seconds)
        matched[case.verdict] += why is None
        if why:
            print(f"{case.config.relative_to(models)}: {why}")
    for verdict, count in Counter(case.verdict for case in cases).items():
        print(f"where TLC says {verdict}: {matched[verdict]} of {count}")
    print(f"in all: {sum(matched.values())} of {len(cases)}")


if __name__ == "__main__":
    main()
