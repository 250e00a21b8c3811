"""Compares a parser for grammars/python.landin with the running CPython's `ast.parse`.

    python3.13 python.py -- landin parse grammars/python.landin --format sexpr

The command gets file names as further arguments, and prints a line for each: the tree, or `error`.
Both sides must accept the same inputs, and nest their nodes in the same way.
"""

import argparse
import ast
import gc
import json
import os
import platform
import random
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import python_shapes as shapes
import python_snippets as snippets

CASES = Path(__file__).resolve().parent.parent / "cases"
FILES_PER_CALL = 250
SHOWN = 10


def cpython_tree(source):
    """CPython's tree, or the reason why there is none."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return ast.parse(source[1:] if source.startswith("\ufeff") else source)
        except (SyntaxError, ValueError) as error:
            return str(error)


def run_parser(command, sources):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{n}.py") for n in range(len(sources))]
        for path, source in zip(paths, sources):
            path.write_bytes(source.encode())
        done = subprocess.run([*command, *map(str, paths)], capture_output=True)
    lines = done.stdout.decode().split("\n")[:-1]
    if done.returncode not in (0, 1) or len(lines) != len(sources):
        sys.exit(
            f"the parser printed {len(lines)} lines for {len(sources)} files, and ended with "
            f"status {done.returncode}:\n{done.stderr.decode()[-2000:]}"
        )
    return lines


def difference(theirs, line):
    if isinstance(theirs, str):
        return None if line == "error" else f"accepted, but CPython says: {theirs}"
    if line == "error":
        return "rejected, but CPython accepts it"
    return shapes.difference(shapes.of_text(line), shapes.of_ast(theirs))


def judge(command, inputs):
    """For each input: whether CPython accepts it, and how the parser differs, if it does."""
    sys.setrecursionlimit(20_000)
    gc.disable()  # Trees have no cycles, and looking for some takes much of the time.
    sources = [source for _, source in inputs]
    pairs = zip(map(cpython_tree, sources), run_parser(command, sources))
    return [(not isinstance(theirs, str), difference(theirs, line)) for theirs, line in pairs]


def compare(title, command, inputs):
    """Reports on some `(name, source)` pairs, and returns the number of differences."""
    if not inputs:
        sys.exit(f"{title}: there is nothing to compare")
    batches = [inputs[n : n + FILES_PER_CALL] for n in range(0, len(inputs), FILES_PER_CALL)]
    with ProcessPoolExecutor() as pool:
        verdicts = [v for batch in pool.map(partial(judge, command), batches) for v in batch]
    valid = sum(accepted for accepted, _ in verdicts)
    wrong = [(name, why) for (name, _), (_, why) in zip(inputs, verdicts) if why]
    print(f"{title}: {valid} valid, {len(inputs) - valid} invalid, {len(wrong)} different")
    for name, why in sorted(wrong, key=lambda w: len(w[0]))[:SHOWN]:
        print(f"  {name}\n    {why}")
    return len(wrong)


def library():
    root = Path(sysconfig.get_paths()["stdlib"])
    for path in sorted(root.rglob("*.py")):
        if {"site-packages", "dist-packages"}.isdisjoint(path.relative_to(root).parts):
            try:
                yield str(path), path.read_bytes().decode()
            except UnicodeDecodeError:
                pass  # Landin reads UTF-8 alone.


def recorded_cases():
    """The cases of the Rust tests. An older CPython judges those that it knows the syntax of."""
    for path in sorted(CASES.glob("python*.json")):
        for case in json.loads(path.read_text(encoding="utf-8")):
            source = case["input"]
            if case["accept"] != isinstance(cpython_tree(source), str):
                yield source
            elif sys.version_info[:2] == (3, 13):
                sys.exit(f"{path.name}: CPython decides otherwise on {source!r}")


def main():
    options = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    options.add_argument("--seed", type=int, default=1)
    options.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    options.add_argument("--snippets", type=int, default=5000, metavar="N", help="re-indented ones")
    options.add_argument(
        "--mutants",
        type=int,
        default=0,
        metavar="N",
        help="snippets with a token changed, to look for what the grammar leaves to a later pass",
    )
    options.add_argument("command", nargs="+")
    args = options.parse_args()

    print(f"CPython {platform.python_version()} ({sys.executable}), seed {args.seed}")
    files = list(library())[:: args.every]
    wrong = compare("standard library", args.command, files)
    if sys.version_info < (3, 11):
        print("skipped the cases and snippets: this CPython measures a joined line differently")
        return 1 if wrong or os.environ.get("CI") == "true" else 0

    dice = random.Random(args.seed)
    sample = dice.sample([source for _, source in files], min(len(files), 150))
    pool = [s for source in sample for s in snippets.statements(source, cpython_tree(source))]
    suites = {
        "cases": list(recorded_cases()),
        "re-indented": [snippets.reindent(dice.choice(pool), dice) for _ in range(args.snippets)],
        "mutants": [snippets.mutate(dice.choice(pool), dice) for _ in range(args.mutants)],
    }
    for title, sources in suites.items():
        if sources or title == "cases":
            wrong += compare(title, args.command, [(repr(s), s) for s in sources])
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
