"""Puts three one-line mistakes into real files, and counts those that get exactly their three errors.

A mistake is a random edit of a random line that has a token. It counts only if it makes the file wrong
on its own: CPython decides that for Python, and the grammar for Haskell. The three lines are not adjacent.
"""

import argparse
import ast
import io
import re
import sys
import sysconfig
import tokenize
import warnings
from collections import Counter, namedtuple
from pathlib import Path
from random import Random

import landin
from haskell.tools import corpus as haskell_corpus

LARGEST = 40_000
KINDS = [
    "token deleted",
    "token inserted",
    "token replaced",
    "stray character",
    "closing bracket deleted",
    "closing quote deleted",
    "indentation changed",
    "line garbled",
]

Mistake = namedtuple("Mistake", "kind line text")


class Source:
    """A file's lines, and for each line with tokens their starts and ends."""

    def __init__(self, name, text, tokens):
        self.name, self.lines, self.spans = name, text.split("\n"), {}
        for line, start, end in tokens:
            self.spans.setdefault(line, []).append((start, end))
        self.words = [self.lines[line][start:end] for line, spans in self.spans.items() for start, end in spans]

    def having(self, mistakes):
        changed = {mistake.line: mistake.text for mistake in mistakes}
        return "\n".join(changed.get(number, line) for number, line in enumerate(self.lines))

    def mistake(self, random, stray):
        while True:
            kind, number = random.choice(KINDS), random.choice(list(self.spans))
            line, spans = self.lines[number], self.spans[number]
            start, end = random.choice(spans)
            word, first = random.choice(self.words), spans[0][0]
            strings = [end for _, end in spans if line[end - 1] in "\"'"]
            closers = [start for start, end in spans if line[start:end] in ")]}"]
            is_led = not line[:first].strip()
            if kind == "token deleted":
                text = line[:start] + (line[end:].lstrip() if start == first else " " + line[end:])
            elif kind == "token inserted":
                text = f"{line[:start]}{'' if start == first else ' '}{word} {line[start:]}"
            elif kind == "token replaced":
                text = f"{line[:start]}{'' if start == first else ' '}{word} {line[end:]}"
            elif kind == "stray character":
                text = line[:start] + stray + line[start:]
            elif kind == "closing bracket deleted" and closers:
                at = random.choice(closers)
                text = line[:at] + line[at + 1 :]
            elif kind == "closing quote deleted" and strings:
                at = random.choice(strings)
                text = line[: at - 1] + line[at:]
            elif kind == "indentation changed" and is_led:
                width = len(line[:first].expandtabs()) + random.choice([-2, -1, 1, 2, 4])
                text = " " * width + line[first:]
            elif kind == "line garbled" and is_led:
                text = line[:first] + " ".join(random.choices(self.words, k=random.randint(2, 6)))
            else:
                continue
            if text.strip() and text != line:
                return Mistake(kind, number, text)


def error_lines(language, texts):
    """For each text, the lines of its errors, counted from 0."""
    _, messages = landin.parse(landin.ROOT / f"grammars/{language}.landin", texts)
    lines = [[] for _ in texts]
    for number, line in re.findall(r"(?m)^(\d+):(\d+):\d+: error: ", messages):
        lines[int(number)].append(int(line) - 1)
    return lines


class Python:
    name, stray = "python", "$"

    def texts(self):
        root = Path(sysconfig.get_paths()["stdlib"])
        paths = [path for path in sorted(root.rglob("*.py")) if "site-packages" not in path.parts]
        return {str(path.relative_to(root)): path.read_bytes().decode(errors="replace") for path in paths}

    def tokens(self, text):
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            if token.string.strip() and token.type != tokenize.COMMENT and token.start[0] == token.end[0]:
                yield token.start[0] - 1, token.start[1], token.end[1]

    def is_wrong(self, text):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                ast.parse(text)
            except (SyntaxError, ValueError):
                return True
        return False

    def are_wrong(self, texts):
        return list(map(self.is_wrong, texts))


class Haskell:
    name, stray = "haskell", "\x7f"
    TOKEN = re.compile(
        r"""(?x) \{- | -\} | --+(?![!#$%&*+./<=>?@\\^|~:]).*
        | "(?:[^"\\\n]|\\\s+\\|\\.)*" | '(?:[^'\\\n]|\\.[^'\n]*)'
        | (?:[A-Z][\w']*\.)* (?:[\w']+ | [-!#$%&*+./<=>?@\\^|~:]+) | \S"""
    )

    def texts(self):
        return haskell_corpus()

    def tokens(self, text):
        depth, line, line_start, at = 0, 0, 0, 0
        while found := (re.compile(r"\{-|-\}") if depth else self.TOKEN).search(text, at):
            word = found.group()
            depth += {"{-": 1, "-}": -bool(depth)}.get(word, 0)
            if word not in ("{-", "-}") and not word.startswith("--") and "\n" not in word:
                line += text.count("\n", line_start, found.start())
                line_start = text.rfind("\n", 0, found.start()) + 1
                yield line, found.start() - line_start, found.end() - line_start
            at = found.end()

    def are_wrong(self, texts):
        return list(map(bool, error_lines(self.name, texts)))


def sources(language, random, count):
    """Correct files with 20 lines of code or more. If there are too few, they are used again."""
    texts = [item for item in language.texts().items() if 0 < len(item[1]) <= LARGEST and "\r" not in item[1]]
    random.shuffle(texts)
    texts = texts[: 2 * count]
    wrong = language.are_wrong([text for _, text in texts])
    made = (Source(name, text, language.tokens(text)) for (name, text), bad in zip(texts, wrong) if not bad)
    usable = [source for _, source in zip(range(count), (source for source in made if len(source.spans) >= 20))]
    if not usable:
        sys.exit("nothing was measured: there are no files")
    return [usable[index % len(usable)] for index in range(count)]


def with_mistakes(language, random, files):
    """Three mistakes for each file."""
    chosen = [[] for _ in files]
    while unfinished := [index for index, mistakes in enumerate(chosen) if len(mistakes) < 3]:
        offers = [files[index].mistake(random, language.stray) for index in unfinished]
        texts = [files[index].having([offer]) for index, offer in zip(unfinished, offers)]
        for index, offer, is_wrong in zip(unfinished, offers, language.are_wrong(texts)):
            if is_wrong and all(abs(offer.line - other.line) > 1 for other in chosen[index]):
                chosen[index].append(offer)
    return chosen


def show(source, mistakes, lines):
    text = source.having(mistakes).split("\n")
    wanted = {mistake.line: mistake for mistake in mistakes}
    print(f"--- {source.name}")
    odd = [line for line in {*lines, *wanted} if lines.count(line) != (line in wanted)]
    near = {line + step for line in sorted(odd)[:4] for step in range(-2, 2)}
    for line in sorted(near & set(range(len(text)))):
        note = f"    <== {wanted[line].kind}: {source.lines[line].strip()}" if line in wanted else ""
        print(f"{'E' * lines.count(line):2}{line + 1:5} {text[line]}{note}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("language", choices=["python", "haskell"])
    parser.add_argument("--files", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--least", type=float, default=0, help="fail below this percentage")
    parser.add_argument("--show", type=Path, metavar="FOLDER", help="print what went wrong, and keep those files")
    arguments = parser.parse_args()
    language, random = {"python": Python, "haskell": Haskell}[arguments.language](), Random(arguments.seed)

    files = sources(language, random, arguments.files)
    mistakes = with_mistakes(language, random, files)
    found = error_lines(language.name, [source.having(three) for source, three in zip(files, mistakes)])
    exact, made, hit = 0, Counter(), Counter()
    for source, three, lines in zip(files, mistakes, found):
        made.update(mistake.kind for mistake in three)
        hit.update(mistake.kind for mistake in three if mistake.line in lines)
        if sorted(lines) == sorted(mistake.line for mistake in three):
            exact += 1
        elif arguments.show:
            show(source, three, lines)
            arguments.show.mkdir(parents=True, exist_ok=True)
            (arguments.show / source.name.replace("/", ".")).write_bytes(source.having(three).encode())
    for kind in KINDS:
        print(f"{kind}: {hit[kind]} of {made[kind]} have an error on their line")
    share, three = 100 * exact / len(files), sum(len(lines) == 3 for lines in found)
    print(f"{language.name}: of {len(files)} files, {three} get three errors, and {exact} ({share:.1f}%) on the right lines")
    return f"that is less than {arguments.least}%" if share < arguments.least else None
