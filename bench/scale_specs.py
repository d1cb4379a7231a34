"""Specs of any number of stages, each an outbox with a relay, a broker and a consumer."""
from pathlib import Path

VARIABLES = ["taken", "outbox", "relay", "broker", "inbox", "shipped"]


def stage(i: int, count: int, is_chain: bool) -> str:
    def action(head: str, guards: list[str], **changes: str) -> str:
        lines = guards + [f"{name}{i}' = {value}" for name, value in changes.items()]
        kept = [f"{name}{i}" for name in VARIABLES if name not in changes]
        kept += [f"stage{k}" for k in range(1, count + 1) if k != i]
        lines.append(f"UNCHANGED <<{', '.join(kept)}>>")
        return f"{head} ==\n" + "".join(f"  /\\ {line}\n" for line in lines)

    idle = '[phase |-> "idle", order |-> None]'
    feed = [f"shipped{i - 1}[o] > 0"] if is_chain and i > 1 else []
    first = f"Head(broker{i})"
    return "\n".join([
        f"Init{i} ==\n  /\\ taken{i} = {{}} /\\ outbox{i} = {{}} /\\ inbox{i} = {{}} /\\ broker{i} = <<>>\n"
        f"  /\\ relay{i} = [r \\in Relay |-> {idle}]\n  /\\ shipped{i} = [o \\in Order |-> 0]\n",
        action(f"Take{i}(o)", [*feed, f"o \\notin taken{i}"],
               taken=f"taken{i} \\cup {{o}}", outbox=f"outbox{i} \\cup {{o}}"),
        action(f"Poll{i}(r, o)", [f'relay{i}[r].phase = "idle"', f"o \\in outbox{i}"],
               relay=f'[relay{i} EXCEPT ![r] = [phase |-> "read", order |-> o]]'),
        action(f"Publish{i}(r)", [f'relay{i}[r].phase = "read"'],
               broker=f"Append(broker{i}, relay{i}[r].order)",
               relay=f'[relay{i} EXCEPT ![r].phase = "published"]'),
        action(f"Mark{i}(r)", [f'relay{i}[r].phase = "published"'],
               outbox=f"outbox{i} \\ {{relay{i}[r].order}}", relay=f"[relay{i} EXCEPT ![r] = {idle}]"),
        action(f"Crash{i}(r)", [], relay=f"[relay{i} EXCEPT ![r] = {idle}]"),
        action(f"Consume{i}", [f"broker{i} # <<>>"], broker=f"Tail(broker{i})",
               inbox=f"inbox{i} \\cup {{{first}}}",
               shipped=f"IF {first} \\in inbox{i} THEN shipped{i} ELSE [shipped{i} EXCEPT ![{first}] = @ + 1]"),
        f"Next{i} ==\n  \\/ Consume{i}\n  \\/ \\E o \\in Order : Take{i}(o)\n"
        f"  \\/ \\E r \\in Relay : Publish{i}(r) \\/ Mark{i}(r) \\/ Crash{i}(r) \\/ \\E o \\in Order : Poll{i}(r, o)\n",
    ])


def write_spec(folder: Path, kind: str, count: int) -> Path:
    """In "copies" the stages share nothing. In a "chain" each feeds the next."""
    is_chain = kind == "chain"
    name = f"{kind.capitalize()}{count}"
    stages = range(1, count + 1)
    ends = [(1, count)] if is_chain else [(i, i) for i in stages]
    invariants = {}
    for first, last in ends:
        invariants[f"AtMostOnce{last}"] = f"\\A o \\in Order : shipped{last}[o] <= 1"
        invariants[f"NoGhost{last}"] = f"\\A o \\in Order : shipped{last}[o] > 0 => o \\in taken{first}"
    (folder / f"{name}.tla").write_text("\n".join([
        f"---- MODULE {name} ----\nEXTENDS Naturals, Sequences\nCONSTANTS Order, Relay, None",
        *(f"VARIABLES {', '.join(f'{v}{i}' for v in VARIABLES)}\n"
          f"stage{i} == <<{', '.join(f'{v}{i}' for v in VARIABLES)}>>" for i in stages),
        *(stage(i, count, is_chain) for i in stages),
        "Init == " + " /\\ ".join(f"Init{i}" for i in stages),
        "Next == " + " \\/ ".join(f"Next{i}" for i in stages),
        *(f"{key} == {formula}" for key, formula in invariants.items()), "====\n"]))
    (folder / f"{name}.cfg").write_text(
        "INIT Init\nNEXT Next\nCONSTANTS Order = {o1, o2} Relay = {r1, r2} None = None\n"
        f"INVARIANTS {' '.join(invariants)}\n")
    return folder / f"{name}.tla"
