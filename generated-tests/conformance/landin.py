"""Runs `landin parse` on many texts at once, and reads its trees."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TEXTS_PER_CALL = 5000
WORD = re.compile(r'\(\w+|\)|"[^"\\]*(?:\\.[^"\\]*)*"')


@dataclass(slots=True)
class Node:
    name: str
    children: list  # of nodes, and of tokens as strings

    def nodes(self):
        return [child for child in self.children if isinstance(child, Node)]


def command():
    named = os.environ.get("LANDIN", ROOT / "target/release/landin")
    if not (found := shutil.which(named)):
        sys.exit(f"cannot run {named}: build it with `cargo build --release -p landin`, or set LANDIN")
    return Path(found).absolute()


def answers(output, count):
    """The lines of a parser's output, one for each input, with None for `error`."""
    lines = output.split("\n")[:-1]
    if len(lines) != count:
        sys.exit(f"expected {count} answers, but got {len(lines)}")
    return [None if line == "error" else line for line in lines]


def parse(grammar, texts, form="sexpr"):
    """Each text's tree as a line, or None; and the messages, which call each text by its index."""
    texts, lines, messages = list(texts), [], ""
    with tempfile.TemporaryDirectory() as folder:
        for index, text in enumerate(texts):
            Path(folder, str(index)).write_bytes(text.encode())
        for start in range(0, len(texts), TEXTS_PER_CALL):
            names = [str(index) for index in range(len(texts))[start : start + TEXTS_PER_CALL]]
            call = [command(), "parse", grammar, "--format", form, *names]
            done = subprocess.run(call, cwd=folder, capture_output=True)
            messages += done.stderr.decode()
            if done.returncode not in (0, 1) or not done.stdout:
                sys.exit(f"landin ended with status {done.returncode}:\n{messages[-2000:]}")
            lines += answers(done.stdout.decode(), len(names))
    return lines, messages


def trees(grammar, texts):
    """Each text's tree, or None."""
    lines, _ = parse(grammar, texts)
    return (line and read(line) for line in lines)


def read(line):
    stack = [Node("", [])]
    for word in WORD.findall(line):
        if word == ")":
            stack.pop()
        elif word[0] == "(":
            stack[-1].children.append(node := Node(word[1:], []))
            stack.append(node)
        else:
            stack[-1].children.append(json.loads(word) if "\\" in word else word[1:-1])
    return stack[0].children[0]
