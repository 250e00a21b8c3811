"""Compares grammars/yaml-block.landin with PyYAML on seeded random documents.

A document of the subset must be accepted with PyYAML's structure. Each is then damaged, or given a
feature from outside the subset. That one may be refused, but if it is accepted, PyYAML must accept it
with the same structure.
"""

import argparse
import re
import sys
from random import Random

import landin
import yaml

GRAMMAR = landin.ROOT / "grammars/yaml-block.landin"

# A structure is ("plain", text), ("quoted", text), ("sequence", items) or ("mapping", pairs).
EMPTY = ("plain", "")

FLOW_PLAIN = ["a", "key", "two words", "42", "-1.5", "true", "~", "a:b", "a#b", "a - b", "it's", 'a "b"', "--x", "a :b"]
FLOW_PLAIN += ["http://example.org/#top", "é ü", "a\u00a0b", "a*b &c", "<<", "x|y", "...x", "---x", "a::b"]
BLOCK_PLAIN = [*FLOW_PLAIN, "a, b", "f[0]", "${HOME}", "why?", "?x", ":x", "::1"]
QUOTED = ["''", '""', "'it''s'", "'a: b'", "' # c'", '"- a"', r'"\"\\\n\x41\u00e9"', "'[a, {b}]'", r"'\'", '"---"']
DAMAGE = [*"-:,[]{}#'\"?|>&*!%@`\\ \n", "- ", ": ", " #", "? ", "&a ", "*a", "!t ", "|\n", ">-\n", "\n ", "\n  "]
DAMAGE += ["\n---\n", "\n...\n", "--- ", "... ", "%YAML 1.1\n", " x", "\u0085", "\u2028", "\x07", "\n\t", "\r"]


class Writer:
    """Writes documents of the subset."""

    def __init__(self, random):
        self.random = random
        self.pick = random.choice

    def scalar(self, plain):
        return self.pick(QUOTED if self.random.random() < 0.25 else plain)

    def line_end(self):
        return self.pick(["\n"] * 8 + ["  \n", " # a: [b\n", "\n\n", "\n# - c\n", "\n     # d\n", "\r\n"])

    def gap(self):
        return self.pick(["", " ", " ", " " + self.line_end() + " " * self.random.randrange(6)])

    def inline(self, depth, plain=BLOCK_PLAIN):
        if depth == 0 or self.random.random() < 0.7:
            return self.scalar(plain)
        opener, closer = self.pick(["[]", "{}"])
        entries = [self.entry(opener, depth - 1) for _ in range(self.random.randrange(4))]
        trailing = self.pick(["", "", ","]) if entries else ""
        return opener + ",".join(self.gap() + entry + self.gap() for entry in entries) + trailing + self.gap() + closer

    def entry(self, opener, depth):
        if self.random.random() < (0.8 if opener == "[" else 0.1):
            return self.inline(depth if opener == "[" else 0, FLOW_PLAIN)
        key = self.scalar(FLOW_PLAIN)
        colon = self.pick([": ", " : ", ":"] if key in QUOTED else [": ", " : "])
        return key + colon + (self.gap() + self.inline(depth, FLOW_PLAIN) if self.random.random() < 0.9 else "")

    def block(self, column, depth, kinds=("mapping", "mapping", "sequence", "inline")):
        """A node whose first line is already indented to `column`."""
        kind = self.pick(kinds) if depth else "inline"
        if kind == "inline":
            return self.inline(2) + self.line_end()
        entry = self.pair if kind == "mapping" else self.item
        return (" " * column).join(entry(column, depth - 1) for _ in range(self.random.randint(1, 3)))

    def below(self, column, depth):
        column += self.random.randint(1, 4)
        return self.line_end() + " " * column + self.block(column, depth)

    def pair(self, column, depth):
        key = self.scalar(BLOCK_PLAIN) + self.pick([":", ":", ":", " :"])
        match self.random.randrange(10):
            case 0:
                return key + self.pick(["", "", " ...", " --- x"]) + self.line_end()
            case 1 | 2 if depth:
                return key + self.line_end() + " " * column + self.block(column, depth, ["sequence"])
            case 3 | 4 | 5:
                return key + self.below(column, depth)
            case _:
                return key + " " + self.inline(2) + self.line_end()

    def item(self, column, depth):
        match self.random.randrange(10):
            case 0:
                return "-" + self.line_end()
            case 1 | 2:
                return "-" + self.below(column, depth)
            case _:
                dash = self.pick(["- ", "- ", "-   "])
                return dash + self.block(column + len(dash), depth)

    def document(self):
        column = self.pick([0, 0, 0, 2])
        head = self.pick(["", "", "# head\n", "---\n", "--- # head\n"])
        text = head + " " * column + self.block(column, self.random.randint(1, 4))
        return text.rstrip() if self.random.random() < 0.1 else text


def damaged(text, random):
    at = random.randrange(len(text))
    line = text.rfind("\n", 0, at) + 1
    match random.randrange(4):
        case 0:
            return text[:at] + text[at + 1 :]
        case 1:
            return text[:line] + (text[line + 1 :] if text[line] == " " and random.random() < 0.5 else " " + text[line:])
        case _:
            return text[:at] + random.choice(DAMAGE) + text[at:]


def by_pyyaml(text):
    def structure(node):
        if isinstance(node, yaml.ScalarNode):
            return {None: "plain", "'": "quoted", '"': "quoted"}.get(node.style, "block"), node.value
        if isinstance(node, yaml.SequenceNode):
            return "sequence", [structure(item) for item in node.value]
        return "mapping", [(structure(key), structure(value)) for key, value in node.value]

    # YAML allows a tab on a line that is blank or has only a comment, but PyYAML does not.
    text = re.sub(r"(?<![^\r\n])[ \t]+(?=[#\r\n]|$)", "", text)
    try:
        root = yaml.compose(text, yaml.BaseLoader)
        return structure(root) if root else EMPTY
    except (yaml.YAMLError, RecursionError):  # An alias can make a node part of itself.
        return None


def from_tree(tree):
    nodes = [from_tree(child) for child in tree.nodes()]
    match tree.name:
        case "Plain":
            return "plain", tree.children[0]
        case "Quoted":
            return by_pyyaml(tree.children[0])
        case "document" | "item":
            return nodes[0] if nodes else EMPTY
        case "pair" | "flow_pair":
            return "mapping", [(nodes[0], nodes[1] if nodes[1:] else EMPTY)]
        case "sequence" | "FlowSequence":
            return "sequence", nodes
        case "mapping" | "FlowMapping":
            return "mapping", [node[1][0] if node[0] == "mapping" else (node, EMPTY) for node in nodes]
    sys.exit(f"unknown node {tree.name}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=3000)
    arguments = parser.parse_args()
    random = Random(arguments.seed)
    subset = [Writer(random).document() for _ in range(arguments.count)]
    others = [damaged(text, random) for text in subset]

    faults = []
    for title, texts in ("documents of the subset", subset), ("damaged documents", others):
        ours = [tree and from_tree(tree) for tree in landin.trees(GRAMMAR, texts)]
        judged = [(text, tree, by_pyyaml(text)) for text, tree in zip(texts, ours) if tree or texts is subset]
        wrong = [(text, tree, theirs) for text, tree, theirs in judged if not tree or tree != theirs]
        print(f"{len(texts)} {title}: {sum(map(bool, ours))} accepted, {len(wrong)} mismatches")
        faults += wrong
    for text, ours, theirs in sorted(faults, key=lambda fault: len(fault[0]))[:10]:
        print(f"{text!r}\n  Landin: {ours}\n  PyYAML: {theirs}", file=sys.stderr)
    return 1 if faults else 0
