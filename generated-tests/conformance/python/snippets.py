"""Cuts short statements out of real files, and disturbs them at random."""

import ast
import keyword
import re
import textwrap

MOST_LINES = 14
UNITS = [" ", "  ", "   ", "    ", "        ", "\t", "\t", " \t", "\t "]
TOKEN = re.compile(r"\w+|\*\*|->|[-+*/<>=!:]=|\S")
SPARE_TOKENS = [
    *keyword.kwlist,
    *"match case type _ x 1 1j 's' b's' f'{x}' () [] ... -> := += ** == != !".split(),
    *"()[]{},,,::;.=*-~@/|",
]


def statements(source, tree):
    """The short compound statements of a file, moved to the first column."""
    if isinstance(tree, str):
        return
    lines = re.split(r"\r\n|\r|\n", source)
    for node in ast.walk(tree):
        if isinstance(node, ast.stmt) and (hasattr(node, "body") or hasattr(node, "cases")):
            first = min(n.lineno for n in [node, *getattr(node, "decorator_list", [])])
            text = textwrap.dedent("\n".join(lines[first - 1 : node.end_lineno]))
            if node.end_lineno - first < MOST_LINES and not text.startswith(("elif", " ")):
                yield text + "\n"


def reindent(snippet, dice):
    """Indents each block in a new way, which keeps the meaning, and then disturbs some lines."""
    lines = []
    blocks = [(0, "")]  # The old width and the new indentation of each open block.
    for line in snippet.split("\n")[:-1]:
        text = line.lstrip(" ")
        width = len(line) - len(text)
        while text and width < blocks[-1][0]:
            blocks.pop()
        if text and width > blocks[-1][0]:
            blocks.append((width, blocks[-1][1] + dice.choice(UNITS)))
        lines.append((blocks[-1][1], text))

    for _ in range(dice.choice([0, 1, 1, 1, 2, 3])):
        at = dice.randrange(len(lines))
        other, _ = dice.choice(lines)
        lines[at : at + 1] = disturb(*lines[at], other, dice)

    text = "\n".join(indent + text for indent, text in lines)
    text += dice.choice(["\n", "\n", "\n", "", "\n  ", "\n\t# end", "\n\f"])
    return text.replace("\n", dice.choice(["\n", "\n", "\r\n", "\r"]))


def disturb(indent, text, other, dice):
    """Some lines to stand for one. `other` is the indentation of another line."""
    cut = dice.randint(0, len(indent))
    head, space, tail = text.partition(" ")
    return dice.choice(
        [
            [(other, text)],
            [(other, text)],
            [(indent + dice.choice(UNITS), text)],
            [(indent[:cut], text)],
            [(indent.expandtabs(8), text)],
            [(indent.replace(" " * dice.choice([1, 4, 8]), "\t", 1), text)],
            [(indent[:cut] + "\f" + indent[cut:], text)],
            [(other + "\f" + indent, text)],
            [(other, dice.choice(["", "# note", "\f", "# \\"])), (indent, text)],
            [(indent, "\\"), (other, text)],
            [(other, "\\"), (indent, text)],
            [(indent, head + space + "\\"), (other, tail)],
            [(indent, head), (other, tail)],
        ]
    )


def mutate(snippet, dice):
    """Deletes or replaces one token, or puts another before it."""
    token = dice.choice(list(TOKEN.finditer(snippet)))
    spare = dice.choice(SPARE_TOKENS)
    middle = dice.choice(["", spare, f"{spare} {token.group()}"])
    return snippet[: token.start()] + middle + snippet[token.end() :]
