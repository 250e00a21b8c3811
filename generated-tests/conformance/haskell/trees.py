"""The blocks of a module's tree: how they nest, and the text with their braces written out."""

import re

from landin import Node

BLOCKS = {"body", "declarations", "alternatives", "statements"}

SPACE = re.compile(r"(\s|--+(?![-!#$%&*+./<=>?@\\^|~:]).*)*")
COMMENT_MARK = re.compile(r"\{-|-\}")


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
        return [(tree.name, [nesting(item) for item in tree.nodes()])] if tree.nodes() else []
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
