"""Reads Landin's trees, and writes their blocks with explicit braces."""

import json
import re
from dataclasses import dataclass

BLOCKS = {"body", "declarations", "alternatives", "statements"}

SPACE = re.compile(r"(\s|--+(?![-!#$%&*+./<=>?@\\^|~:]).*)*")
COMMENT_MARK = re.compile(r"\{-|-\}")


@dataclass
class Node:
    name: str
    children: list  # of nodes, and of tokens as strings

    def items(self):
        return [child for child in self.children if isinstance(child, Node)]


def read(text):
    stack = [Node("", [])]
    for word in re.findall(r'"(?:[^"\\]|\\.)*"|\(\w+|\)', text):
        if word == ")":
            stack.pop()
        elif word[0] == "(":
            stack[-1].children.append(Node(word[1:], []))
            stack.append(stack[-1].children[-1])
        else:
            stack[-1].children.append(json.loads(word) if "\\" in word else word[1:-1])
    return stack[0].children[0]


def tokens(tree):
    return [tree] if isinstance(tree, str) else [token for child in tree.children for token in tokens(child)]


def unpunctuated(tree):
    """The tree without its braces and semicolons."""
    if isinstance(tree, str):
        return tree
    return Node(tree.name, [unpunctuated(child) for child in tree.children if child not in ("{", ";", "}")])


def nesting(tree):
    """The blocks that are not empty, and the variables, each in the item that it belongs to."""
    if isinstance(tree, str):
        return [tree] if re.fullmatch(r"[a-z][\w']*", tree) and tree not in ("where", "safe") else []
    if tree.name in BLOCKS:
        return [(tree.name, [nesting(item) for item in tree.items()])] if tree.items() else []
    return [part for child in tree.children for part in nesting(child)]


def next_token(text, at):
    while text.startswith("{-", at := SPACE.match(text, at).end()):
        depth = 0
        for mark in COMMENT_MARK.finditer(text, at):
            depth += 1 if mark[0] == "{-" else -1
            if depth == 0:
                at = mark.end()
                break
    return at


def with_braces(text, tree):
    """The text, with the braces and semicolons that its layout stands for put in."""
    pieces, at = [], 0

    def put(mark):
        # `{-` would open a comment.
        pieces.append("{ " if mark == "{" and text.startswith("-", at) else mark)

    def visit(tree):
        nonlocal at
        if isinstance(tree, str):
            start = next_token(text, at)
            assert text.startswith(tree, start), f"the tree has {tree!r} where the text has {text[start:][:20]!r}"
            pieces.append(text[at : start + len(tree)])
            at = start + len(tree)
        elif tree.name in BLOCKS and tree.children[:1] != ["{"]:
            put("{")
            for previous, child in zip([";", *tree.children], tree.children):
                if ";" not in (previous, child):
                    put(";")
                visit(child)
            put("}")
        else:
            for child in tree.children:
                visit(child)

    visit(tree)
    return "".join(pieces) + text[at:]
