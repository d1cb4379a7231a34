#!/usr/bin/env python3
"""Rewrite each proved spec without changing what it means, and see whether it stays proved."""
import argparse
import re
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from runs import Runner, print_table

MOST_SLOWDOWN = 5
# Process start-up is noisier than this, so a quicker proof counts as taking this long.
LEAST_SECONDS = 0.1
NAME = r"[A-Za-z_]\w*"


@dataclass(frozen=True)
class Spec:
    module: str
    config: str
    options: tuple[str, ...] = ()


def without_comments(text: str) -> str:
    """Blanks keep the columns, which bulleted lists depend on."""
    innermost = re.compile(r"\(\*(?:(?!\(\*|\*\)).)*\*\)", re.S)
    text = re.sub(r"\\\*.*", "", text)
    while innermost.search(text):
        text = innermost.sub(lambda found: re.sub(r"\S", " ", found[0]), text)
    return text


def declarations(spec: Spec) -> list[re.Match[str]]:
    return list(re.finditer(rf"\bVARIABLES?\s+({NAME}(?:\s*,\s*{NAME})*)", spec.module))


def with_definition(module: str, definition: str) -> str:
    """After the header and the EXTENDS."""
    head = re.search(rf"-{{4,}}\s*MODULE\s+\w+\s*-{{4,}}(\s*EXTENDS\s+{NAME}(\s*,\s*{NAME})*)?", module)
    assert head
    return f"{module[:head.end()]}\n{definition}\n{module[head.end():]}"


def reseed(spec: Spec) -> Spec:
    return replace(spec, options=("--seed", "7"))


def rename(spec: Spec) -> Spec:
    """To names of the same length, in another alphabetical order."""
    module = spec.module
    mirror = str.maketrans("abcdefghijklmnopqrstuvwxyz", "zyxwvutsrqponmlkjihgfedcba")
    for found in declarations(spec) if "INSTANCE" not in module else []:
        for name in re.findall(NAME, found[1]):
            if not re.search(rf"\b{name.translate(mirror)}\b", module):
                module = re.sub(rf'(?<![\w"\\]){name}\b(?!")', name.translate(mirror), module)
    return replace(spec, module=module)


def reorder(spec: Spec) -> Spec:
    """The variables, and each run of one-line disjuncts."""
    module = spec.module
    for found in reversed(declarations(spec)):
        names = ", ".join(reversed(re.findall(NAME, found[1])))
        module = module[:found.start(1)] + names + module[found.end(1):]
    disjuncts = re.compile(r"^( +)\\/ .*\n(?:\1\\/ .*\n)+(?!\1 )", re.M)
    return replace(spec, module=disjuncts.sub(
        lambda run: "".join(reversed(run[0].splitlines(keepends=True))), module))


def extract_operator(spec: Spec) -> Spec:
    guard = re.compile(rf'/\\ ({NAME}(?:\[{NAME}\])*) = ("\w+"|{NAME}) *$', re.M)
    module, count = guard.subn(r"/\\ AreSame(\1, \2)", spec.module)
    return replace(spec, module=with_definition(module, "AreSame(a_, b_) == a_ = b_")) if count else spec


def add_argument(spec: Spec) -> Spec:
    """To the first operator with parameters that is not recursive."""
    first = re.search(rf"^({NAME})\({NAME}(, *{NAME})*\) *==\s*\n", spec.module, re.M)
    if not first or "RECURSIVE" in spec.module:
        return spec
    module = spec.module[:first.start()] + f"{first[1]}(unused_, "
    rest = spec.module[first.start() + len(first[1]) + 1:]
    return replace(spec, module=module + re.sub(rf"(?<![\w!]){first[1]}\(", f"{first[1]}(0, ", rest))


def inline_operators(spec: Spec) -> Spec:
    """Those of one line and no parameters, where no bullet follows on the line of a use."""
    module = spec.module
    for name, body in re.findall(rf"^({NAME}) *== *(?!/\\|\\/|INSTANCE)(\S.*)\n(?! )", module, re.M):
        if not re.search(rf"\b{name}\b", spec.config) and not re.search(r"[:']|\[\]|<>", body):
            use = re.compile(rf"(?<![\w!.\"]){name}\b(?! *==)(?!.*(/\\|\\/))")
            module = use.sub(f"({body.strip()})".replace("\\", "\\\\"), module)
    return replace(spec, module=module)


def add_variable(spec: Spec) -> Spec:
    """It changes in every step."""
    if not all(re.search(rf"^{name} *==", spec.module, re.M) for name in ("Init", "Next")):
        return spec
    config = re.sub(r"\b(SPECIFICATION|INIT|NEXT)\s+\w+", "", spec.config)
    more = ("VARIABLE steps_\nFirst_ == Init /\\ steps_ = <<>>\n"
            "Step_ == Next /\\ steps_' = <<steps_ = <<>> >>\n====")
    return Spec(re.sub(r"^={4,}", lambda _: more, spec.module, count=1, flags=re.M),
                config + "\nINIT First_\nNEXT Step_\n")


REWRITES: list[Callable[[Spec], Spec]] = [reseed, rename, reorder, extract_operator, add_argument,
                                          inline_operators, add_variable]


def try_rewrites(runner: Runner, case: list[str], outcomes: dict[str, list[bool]]) -> None:
    path = runner.root / case[1]
    before = runner.once(case)
    if before.verdict != "proved" or "--config" in case or "--plan" in case:
        return
    limit = MOST_SLOWDOWN * max(before.seconds, LEAST_SECONDS)
    spec = Spec(without_comments(path.read_text()), path.with_suffix(".cfg").read_text())
    for rewrite in REWRITES:
        changed = rewrite(spec)
        if changed == spec:
            continue
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(shutil.copytree(path.parent, folder, dirs_exist_ok=True)) / path.name
            copy.write_text(changed.module)
            copy.with_suffix(".cfg").write_text(changed.config)
            if runner.once(["parse", str(copy)]).verdict != "ok":
                print(f"{path.name}: {rewrite.__name__} does not parse, and is left out")
                continue
            after = replace(runner, timeout=2 * limit + 2).once(
                ["prove", str(copy), *case[2:], *changed.options])
        is_kept = after.verdict == "proved" and after.seconds <= limit
        outcomes.setdefault(rewrite.__name__, []).append(is_kept)
        if not is_kept:
            print(f"{path.name}: {rewrite.__name__} gives {after.verdict} in {after.seconds:.2f} s, "
                  f"against {before.seconds:.2f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--shared", type=Path, required=True, help="the folder with the suites")
    parser.add_argument("--program", type=Path, default=Path("build/viaduct"))
    parser.add_argument("--timeout", type=float, default=10, help="for the spec as it stands")
    options = parser.parse_args()
    runner = Runner(options.program.resolve(), options.shared.resolve(), 1, options.timeout)
    outcomes: dict[str, list[bool]] = {}
    for suite in options.suites:
        for case in runner.suite(suite):
            if case[0] == "prove":
                try_rewrites(runner, case, outcomes)
    outcomes["all"] = [is_kept for some in outcomes.values() for is_kept in some]
    print_table(f"Proved within {MOST_SLOWDOWN} times the time", ["Rewrite", "Specs", "Kept"],
                [[name, len(some), sum(some)] for name, some in outcomes.items()])


if __name__ == "__main__":
    main()
