"""Asks an installed TLC about many small specs at once, through tlc_batch.java."""

import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Answer:
    verdict: str
    states: int
    values: list[str]


def ask_tlc(classpath: str, folders: list[Path]) -> list[Answer]:
    """Each folder holds Root.tla and Root.cfg."""
    harness = Path(__file__).with_suffix(".java")
    output = subprocess.run(
        ["java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xss1m", "-cp", classpath, str(harness)],
        input="".join(f"{folder}\n" for folder in folders),
        stdout=subprocess.PIPE, text=True, check=True,
    ).stdout
    answers: list[Answer] = []
    values: list[str] = []
    for line in output.splitlines():
        kind, _, rest = line.partition(" ")
        if kind == "@value":
            values.append(" ".join(rest.split()))
        elif kind == "@verdict":
            verdict, states = rest.split()
            answers.append(Answer(verdict, int(states), values))
            values = []
    if len(answers) != len(folders):
        raise SystemExit(f"TLC answered for {len(answers)} of {len(folders)} specs")
    return answers
