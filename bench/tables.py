#!/usr/bin/env python3
"""Print the benchmark tables of docs/benchmarks.md, as Markdown."""
import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

from runs import Run, Runner, print_table

HERE = Path(__file__).resolve().parent


def case_study(runner: Runner, name: str) -> None:
    spec = f"cases/paper/{name}.tla"
    whole = runner.median(["prove", spec, "--global"])
    parts = runner.median(["prove", spec, "--plan", f"cases/paper/{name}.plan"])

    def total(label: str, run: Run) -> list[object]:
        obligations = sum(part.get("obligations", 0) for part in run.components)
        return [label, run.time_or_verdict, run.lemmas, obligations,
                run.result.get("proof_steps", ""), f"{run.megabytes:.0f}"]

    rows = [total("Global", whole), total("Compositional", parts)]
    for part in parts.components:
        rows.append([f"- {part['name']}", f"{part['seconds']:.2f}", len(part["lemmas"]),
                     part.get("obligations", ""), part.get("proof_steps", ""), ""])
    print_table(name, ["Proof", "Seconds", "Lemmas", "Obligations", "TLAPS steps", "MB"], rows)


def raft_seeds(runner: Runner) -> None:
    runs = [(" ".join(case[4:]), runner.once(case)) for case in runner.suite("raft")
            if "--seed" in case]
    print_table("StaticRaft with the paper's plan, by seed", ["Seed", "Seconds", "Lemmas", "MB"],
                [[seed.split()[-1], run.time_or_verdict, run.lemmas, f"{run.megabytes:.0f}"]
                 for seed, run in runs])


def endive_times(runner: Runner, endive: Path | None, saved: Path) -> dict[str, dict[str, object]]:
    if endive:
        subprocess.run([sys.executable, str(HERE / "time_endive.py"), str(endive),
                        str(runner.root / "suites/endive.txt"), str(saved)],
                       check=True, stdout=sys.stderr)
    if not saved.exists():
        print("\nSkipping Endive itself: give its path with --endive.")
        return {}
    return dict(json.loads(saved.read_text()))


def against_endive(runner: Runner, peer: dict[str, dict[str, object]]) -> None:
    rows: list[list[object]] = []
    times, ratios = [], []
    for case in runner.suite("endive"):
        name, run = Path(case[1]).stem, runner.median(case)
        times.append(run.seconds)
        rows.append([name, run.time_or_verdict, run.lemmas, run.result.get("proof_steps", "")])
        if name in peer and run.verdict == "proved" and peer[name]["outcome"] != "failed":
            seconds = float(str(peer[name]["seconds"]))
            over = "over " if peer[name]["outcome"] == "cut off" else ""
            ratios.append(seconds / run.seconds)
            rows[-1] += [f"{over}{seconds:.0f}", f"{over}{ratios[-1]:.0f}"]
    header = ["Protocol", "Seconds", "Lemmas", "TLAPS steps"]
    print_table("Endive's protocols", header + (["Endive, seconds", "Ratio"] if peer else []), rows)
    print(f"\nMedian {statistics.median(times):.2f} s, "
          f"geometric mean {statistics.geometric_mean(times):.2f} s.")
    if ratios:
        print(f"Geometric mean of {len(ratios)} ratios: {statistics.geometric_mean(ratios):.0f}.")


def automatic(runner: Runner) -> None:
    rows: list[list[object]] = []
    for case in runner.suite("automatic") + runner.suite("automatic-raft"):
        run, whole = runner.median(case), runner.median([*case[:2], "--global"])
        given = " with its components given" if "--plan" in case else ""
        rows.append([f"{case[1].split('/', 1)[1]}{given}", run.time_or_verdict,
                     len(run.components), run.lemmas, f"{run.megabytes:.0f}",
                     whole.time_or_verdict, whole.lemmas])
    print_table("Inferred components and bridges", ["Spec", "Seconds", "Contracts", "Lemmas", "MB",
                                                    "Global, seconds", "Global, lemmas"], rows)


def main() -> None:
    sections = ["paper", "seeds", "endive", "automatic"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shared", type=Path, required=True, help="the folder with the suites")
    parser.add_argument("--program", type=Path, default=Path("build/viaduct"))
    parser.add_argument("--endive", type=Path, help="the folder of an installed Endive")
    parser.add_argument("--endive-times", type=Path, default=Path("build/endive-times.json"),
                        help="where Endive's times are kept, so that it runs only once")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--timeout", type=float, default=360)
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    options = parser.parse_args()
    if not (options.shared / "suites").is_dir():
        sys.exit(f"{options.shared} has no suites; give their folder with SHARED= or --shared")
    runner = Runner(options.program.resolve(), options.shared.resolve(), options.repeats,
                    options.timeout)
    if "paper" in options.only:
        case_study(runner, "TwoPhase")
        case_study(runner, "StaticRaft")
    if "seeds" in options.only:
        raft_seeds(runner)
    if "endive" in options.only:
        against_endive(runner, endive_times(runner, options.endive, options.endive_times))
    if "automatic" in options.only:
        automatic(runner)


if __name__ == "__main__":
    main()
