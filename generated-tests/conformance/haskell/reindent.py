"""Lays the tree of a module out at random: mostly by the rules, and here and there against them."""

from .trees import BLOCKS, tokens

# GHC tells the `@`, `~` and `!` of these from operators by the white space around them.
TIGHT = {"As", "AsPattern", "Lazy", "LazyPattern", "Strict"}


class Writer:
    def __init__(self, random):
        self.random = random
        self.lines = [""]
        # Each module has its own habits, so that some are tidy and some are wild.
        self.braces = random.choice([0, 0.1, 0.4])
        self.semicolons = random.choice([0, 0.1, 0.4])
        self.breaks = random.choice([0.02, 0.1, 0.3])
        self.may_break = True
        self.space = " "

    def chance(self, probability):
        return self.random.random() < probability

    def start_line(self, column):
        # GHC does not look at the column of the token after `if`, where the report does.
        if self.may_break:
            self.lines.append(" " * (column - 1))

    def token(self, text):
        if self.lines[-1].strip():
            self.lines[-1] += self.space
        first, *rest = text.split("\n")
        self.lines[-1] += first
        self.lines += [line.expandtabs() for line in rest]
        self.may_break, self.space = text != "if", " "

    def tree(self, tree, margin, placed=False):
        """`margin` is the column of the enclosing block. If `placed`, the first token goes right here."""
        if isinstance(tree, str):
            if not placed and self.chance(self.breaks):
                lenient = tree in ("then", "else", "where", "{", ";")
                self.start_line(max(1, margin + self.random.randint(0 if lenient else 1, 3)))
            self.token(tree)
        elif tree.name in TIGHT:
            *name, mark, inner = tree.children
            self.tree("".join(word for node in name for word in tokens(node)) + mark, margin, placed)
            self.space = ""
            self.tree(inner, margin, placed=True)
        elif tree.name in BLOCKS:
            self.block(tree.nodes(), margin)
        else:
            outer = margin
            for index, child in enumerate(tree.children):
                if child in ("then", "else") and self.chance(self.semicolons / 2):
                    self.tree(";", margin)
                self.tree(child, margin, placed and index == 0)
                if child in ("{", "}"):
                    margin = 0 if child == "{" else outer

    def block(self, items, margin):
        if self.chance(0.02):
            items = []
        if self.chance(self.braces):
            self.tree("{", margin)
            for item in items:
                self.tree(item, 0)
                if item is not items[-1] or self.chance(self.semicolons):
                    self.tree(";", 0)
            self.tree("}", 0)
            return
        if self.chance(0.5) or len(self.lines[-1]) < margin:
            # Now and then the block is not indented, which only NondecreasingIndentation allows.
            self.start_line(max(1, margin + self.random.choice([0, *[1, 2, 3, 4] * 4])))
        column = len(self.lines[-1]) + (2 if self.lines[-1].strip() else 1)
        for item in items:
            if item is not items[0] and not self.chance(self.semicolons):
                self.start_line(column)
            elif item is not items[0] or self.chance(self.semicolons / 4):
                self.tree(";", column, placed=item is items[0])
            self.tree(item, column, placed=True)
            if self.chance(self.semicolons / 4):
                self.tree(";", column)


def disturb(lines, random):
    """Moves a run of lines sideways, or lines one up with a word above it."""
    start = random.randrange(len(lines))
    indentation = len(lines[start]) - len(lines[start].lstrip())
    above = " " + lines[random.randint(max(0, start - 3), start)]
    words = [column for column in range(len(above) - 1) if above[column] == " " != above[column + 1]]
    shift = random.choice(words) - indentation if words and random.random() < 0.5 else random.choice([-2, -1, 1, 2])
    for index in range(start, min(len(lines), start + random.choice([1, 1, 2, 5]))):
        text = lines[index].lstrip()
        lines[index] = " " * (len(lines[index]) - len(text) + shift) + text


def reindent(items, random):
    """A module with these top-level items."""
    writer = Writer(random)
    if random.random() < 0.7:
        writer.lines = ["module M where"]
    writer.block(items, 0)
    lines = writer.lines
    for _ in range(random.choice([0, 1, 1, 2])):
        disturb(lines, random)
    if random.random() < 0.2:
        lines = [line.replace(" " * 8, "\t", 1) if line.startswith(" " * 8) else line for line in lines]
    return "\n".join(lines) + "\n"
