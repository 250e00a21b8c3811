"""Runs the command on very large grammars and inputs, under a memory cap.

    LANDIN=target/release/landin python3 generated-tests/conformance/limits [WORD...]

With words, it runs only the cases whose names have one. It prints CPU seconds and peak memory at
one size and at ten times that. Only the memory is compared. Quadratic time shows as a hang at the
greater size, which the cap on CPU time ends.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from grammars import LARGE, TOO_LARGE
from inputs import INPUTS, JSON

MEMORY_CAP = 1 << 30
CPU_CAP = 60
MILLION = 10**6


class Run(NamedTuple):
    status: int
    messages: str
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:6.2f} s {self.megabytes:5.0f} MB"


def landin(*arguments, memory=MEMORY_CAP):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP, CPU_CAP))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    # A child of this process would count this one's memory as its own.
    timed = ["/usr/bin/time", "-o", folder / "usage", "-f", "%U %S %M", os.environ["LANDIN"], *arguments]
    with tempfile.TemporaryFile() as errors:
        status = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=errors, preexec_fn=cap).returncode
        errors.seek(0)
        messages = errors.read(4000).decode(errors="replace")
    user, system, kilobytes = map(float, (folder / "usage").read_text().split()[-3:])
    return Run(status, messages, user + system, kilobytes / 1024)


def file(name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def judge(name, runs, status, says="", is_linear=True):
    faults = [f"exit status {run.status}" for run in runs if run.status != status]
    last = runs[-1]
    if says not in last.messages:
        faults.append(f"the message lacks `{says}`")
    if status == 1 and not re.search(r":\d+:\d+", last.messages):
        faults.append("the message has no position")
    if not is_linear:
        faults.append("the memory grows faster than the size")
    print(f"{name:40}", *runs, *faults, sep="  ", flush=True)
    if faults:
        print(last.messages[:400])
        failures.append(name)


def scale(name, run, size, status):
    small, large = run(size // 10), run(size)
    judge(name, [small, large], status, is_linear=large.megabytes <= 12 * small.megabytes)


def chosen(cases):
    return [case for case in cases if not sys.argv[1:] or any(word in case[0] for word in sys.argv[1:])]


failures = []
with tempfile.TemporaryDirectory() as folder:
    folder = Path(folder)
    print("Inputs of about a hundred thousand parts, and of ten times that")
    for name, grammar, text, status in chosen(INPUTS):
        path = grammar if grammar.endswith(".landin") else file("g.landin", grammar)
        scale(name, lambda n: landin("parse", path, file("input", text(n))), MILLION, status)

    print("Large grammars, at a tenth of their size and in full")
    for name, text, size, status in chosen(LARGE):
        scale(f"{size} {name}", lambda n: landin("generate", file("g.landin", text(n))), size, status)

    print("Grammars past a limit")
    for name, text, says in chosen(TOO_LARGE):
        judge(name, [landin("generate", file("g.landin", text))], 1, says)

    print("Inputs past a limit")
    for name, in chosen([("too deep for 128 MB",)]):
        deep = file("input", "[" * 20 * MILLION + "]" * 20 * MILLION)
        judge(name, [landin("parse", JSON, deep, memory=128 << 20)], 1, "out of memory")
    for name, in chosen([("5 GiB",)]):
        os.truncate(file("input", ""), 5 << 30)
        judge(f"an input of {name}", [landin("parse", JSON, folder / "input")], 1, "4 GiB")
        judge(f"a grammar of {name}", [landin("check", folder / "input")], 1, "16 MiB")
    for name, in chosen([("an endless grammar",)]):
        judge(name, [landin("check", "/dev/zero")], 1, "16 MiB")

sys.exit(f"failed: {', '.join(failures)}" if failures else 0)
