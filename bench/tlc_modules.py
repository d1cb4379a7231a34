#!/usr/bin/env python3
"""Generates modules, instances, overrides and .cfg files, and compares `explore` with TLC.

The number of states of each spec is a hash of the values of its definitions, so an override that
reaches another definition than in TLC changes the count.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from tlc_batch import Answer, ask_tlc

ARITIES = {"A": 0, "B": 0, "C": 0, "D": 0, "E": 0, "F": 1, "G": 1}
CONSTANTS = ["N", "K"]


@dataclass
class Module:
    name: str
    lines: list[str] = field(default_factory=list)
    parameters: set[str] = field(default_factory=set)
    visible: set[str] = field(default_factory=set)  # definitions, such as `A` and `I!F`
    exported: set[str] = field(default_factory=set)
    used: set[str] = field(default_factory=set)  # modules, at any depth

    def text(self) -> str:
        return "\n".join([f"---- MODULE {self.name} ----", *self.lines, "====", ""])


def arity(name: str) -> int:
    return ARITIES[name.split("!")[-1]]


def use(rng: random.Random, name: str) -> str:
    return f"{name}({rng.randint(1, 9)})" if arity(name) else name


def term(rng: random.Random, module: Module, extra: list[str]) -> str:
    atoms = [use(rng, name) for name in sorted(module.visible)] + sorted(module.parameters) + extra
    chosen = rng.sample(atoms, min(len(atoms), rng.randint(0, 2))) + extra
    return " + ".join([str(rng.randint(1, 40)), *(f"{rng.randint(1, 5)} * {atom}" for atom in chosen)])


def extend(rng: random.Random, module: Module, earlier: list[Module]) -> None:
    parents = [other for other in earlier if rng.random() < 0.35]
    rng.shuffle(parents)
    module.lines.append("EXTENDS " + ", ".join(["Naturals", *(other.name for other in parents)]))
    for other in parents:
        module.parameters |= other.parameters
        module.visible |= other.exported
        module.exported |= other.exported
        module.used |= other.used | {other.name}


def instantiate(rng: random.Random, module: Module, other: Module) -> None:
    substitutions = [
        f"{name} <- {term(rng, module, []) if name != 'x' or rng.random() < 0.5 else rng.randint(0, 3)}"
        for name in sorted(other.parameters)
        if name not in module.parameters or rng.random() < 0.4
    ]
    text = f"INSTANCE {other.name}" + (" WITH " + ", ".join(substitutions) if substitutions else "")
    names = other.exported
    if rng.random() < 0.5:
        instance = f"I{module.name}{len(module.lines)}"
        text, names = f"{instance} == {text}", {f"{instance}!{name}" for name in names}
    is_local = rng.random() < 0.2
    module.lines.append("LOCAL " + text if is_local else text)
    module.exported |= set() if is_local else names - module.visible
    module.visible |= names
    module.used |= other.used | {other.name}


def define(rng: random.Random, module: Module) -> None:
    name = rng.choice(sorted(ARITIES))
    if name in module.visible:
        return
    head, extra = (f"{name}(p)", ["p"]) if ARITIES[name] else (name, [])
    is_local = rng.random() < 0.1
    module.lines.append(f"{'LOCAL ' * is_local}{head} == ({term(rng, module, extra)}) % 97")
    module.visible.add(name)
    module.exported |= set() if is_local else {name}


def generate_module(rng: random.Random, name: str, earlier: list[Module]) -> Module:
    module = Module(name)
    extend(rng, module, earlier)
    for parameter in [*CONSTANTS, "x"]:
        is_needed = name == "Root" and parameter == "x"
        is_declared = any(parameter in other.parameters for other in earlier)
        if parameter not in module.parameters and (is_needed or rng.random() < (0.05 if is_declared else 0.25)):
            module.lines.append(f"{'VARIABLE' if parameter == 'x' else 'CONSTANT'} {parameter}")
            module.parameters.add(parameter)
    for _ in range(rng.randint(2, 5)):
        if earlier and rng.random() < 0.4:
            instantiate(rng, module, rng.choice(earlier))
        else:
            define(rng, module)
    return module


def assignment(rng: random.Random, root: Module, modules: list[Module]) -> str:
    is_specific = rng.random() < 0.4
    home = rng.choice([m for m in modules if m.name in root.used or m is root]) if is_specific else root
    if not home.visible:
        return ""
    names = sorted(home.visible)
    name = rng.choice([name for name in names if "!" not in name or rng.random() < 0.3] or names)
    place = f"[{home.name}] " if is_specific else ""
    if not arity(name) and rng.random() < 0.3:
        return f"{name} = {place}{rng.randint(1, 40)}"
    return f"{name} <- {place}{'Op' if arity(name) else 'Value'}{rng.choice('XY')}"


def generate(seed: int) -> tuple[list[Module], str]:
    """The root comes first."""
    rng = random.Random(seed)
    modules: list[Module] = []
    for name in [*(f"M{i}" for i in range(rng.randint(1, 3))), "Root"]:
        modules.append(generate_module(rng, name, modules))
    root = modules[-1]
    plain = Module("Root", parameters=root.parameters if rng.random() < 0.3 else set())
    for suffix in "XY":
        root.lines += [f"Value{suffix} == {term(rng, plain, [])}", f"Op{suffix}(p) == {term(rng, plain, ['p'])}"]
    weighted = [f"{rng.randint(1, 52)} * {use(rng, name)}" for name in sorted(root.visible)]
    root.lines += [
        f"Hash(v) == ({' + '.join(['v', *weighted])}) % 53",
        "Init == x = 0",
        "Next == x < 53 /\\ x' = IF x = 0 THEN 53 - Hash(0) ELSE x + 1 + (Hash(0) % 2)",
        "Spec == Init /\\ [][Next]_x",
        f"Inv == x # {rng.randint(1, 400)}",
        f"Rises == [][x' > x /\\ x' # {rng.randint(1, 400)}]_x",
        f"Bound == x < {rng.randint(45, 60)}",
    ]
    lines = [f"{name} = {rng.randint(1, 9)}" for name in CONSTANTS if name in root.parameters]
    lines += [assignment(rng, root, modules) for _ in range(rng.randint(1, 3))]
    sections = [
        rng.choice(["INIT Init NEXT Next", "SPECIFICATION Spec"]),
        "CONSTANTS " + " ".join(filter(None, lines)),
        *rng.sample(["INVARIANT Inv", "PROPERTY Rises", "CONSTRAINT Bound"], rng.randint(0, 3)),
    ]
    rng.shuffle(sections)
    return [root, *(m for m in modules if m.name in root.used)], "\n".join(sections) + "\n"


def explore(program: str, folder: Path) -> Answer:
    output = subprocess.run(
        [program, "explore", str(folder / "Root.tla"), "--json", "--jobs", "1", "--timeout", "20"],
        stdout=subprocess.PIPE, text=True, check=False,
    ).stdout
    result = json.loads(output)
    return Answer(result["verdict"], result["distinct_states"] if result["verdict"] == "ok" else 0, [])


def compare(theirs: Answer, ours: Answer) -> str:
    if theirs.verdict == "error":
        return "both refuse" if ours.verdict == "error" else "only TLC refuses"
    if ours.verdict == "error":
        return "only Viaduct refuses"
    return "agree" if (theirs.verdict, theirs.states) == (ours.verdict, ours.states) else "DIFFER"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classpath", help="of an installed TLC")
    parser.add_argument("--program", default="build/viaduct")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--keep", type=Path, help="write the specs that TLC accepts here, with its answers")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    specs = [generate(seed) for seed in seeds]
    tally: Counter[str] = Counter()
    kept = "Generated by bench/tlc_modules.py. Each case has its seed, and TLC's verdict and count.\n"
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(seed)) for seed in seeds]
        for folder, (modules, config) in zip(folders, specs):
            folder.mkdir()
            (folder / "Root.cfg").write_text(config)
            for module in modules:
                (folder / f"{module.name}.tla").write_text(module.text())
        for seed, folder, (modules, config), theirs in zip(seeds, folders, specs, ask_tlc(options.classpath, folders)):
            ours = explore(options.program, folder)
            outcome = compare(theirs, ours)
            tally[outcome] += 1
            if outcome not in ("agree", "both refuse"):
                print(f"seed {seed}: {outcome}: TLC {theirs.verdict} {theirs.states}, Viaduct {ours.verdict} {ours.states}")
            if theirs.verdict != "error":
                kept += f"#### {seed} {theirs.verdict} {theirs.states}\n" + "".join(module.text() for module in modules)
                kept += f"---- CONFIG Root ----\n{config}====\n"
    if options.keep:
        options.keep.write_text(kept)
    print(", ".join(f"{outcome}: {count}" for outcome, count in tally.most_common()))
    sys.exit(1 if tally["DIFFER"] else 0)


if __name__ == "__main__":
    main()
