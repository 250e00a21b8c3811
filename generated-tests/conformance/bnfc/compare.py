"""Compares Landin with the parsers that BNFC generates in Haskell.

Each NAME.cf here has sample programs in NAME.txt. They are mutated at random, and mutants that BNFC
accepts are mutated further. Both parsers must accept the same inputs, with the same abstract syntax.
"""

import argparse
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import landin

HERE = Path(__file__).resolve().parent
WORK = landin.ROOT / "target/conformance/bnfc"
ROUNDS = 4

DRIVER = """
import Control.Exception
import System.Environment
import System.IO
{imports}

-- A layout error is an exception.
report :: Show a => (String -> Either String a) -> FilePath -> IO ()
report parse path = do
  text <- withFile path ReadMode $ \\file -> hSetEncoding file utf8 >> hGetContents' file
  result <- try (evaluate (parse text))
  putStrLn $ case result of
    Right (Right tree) -> show tree
    Right (Left _) -> "error"
    Left (ErrorCall _) -> "error"

main :: IO ()
main = do
  grammar : paths <- getArgs
  case grammar of
{cases}
"""


def run(*command):
    return subprocess.run(command, cwd=WORK, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def build_reference(names):
    imports, cases = [], []
    for name in names:
        run("bnfc", "--haskell", str(HERE / f"{name}.cf"))
        run("alex", "--ghc", f"Lex{name}.x")
        run("happy", "--array", "--ghc", "--coerce", f"Par{name}.y")
        # BNFC's own test program says which entry point is the default, and how to resolve layout.
        test = (WORK / f"Test{name}.hs").read_text(encoding="utf-8")
        entry = re.search(r"run 2 (p\w+)", test)[1]
        toplevel = re.search(r"resolveLayout (True|False)", test)[1]
        imports += [f"import qualified {module}{name} as {name}" for module in ("Par", "Layout")]
        parse = f"{name}.{entry} . {name}.resolveLayout {toplevel} . {name}.myLexer"
        cases.append(f'    "{name}" -> mapM_ (report ({parse})) paths')
    (WORK / "Main.hs").write_text(DRIVER.format(imports="\n".join(imports), cases="\n".join(cases)))
    run("ghc", "-O0", "-w", "-j2", "Main.hs", "-o", "reference")


def mutate(text, words, rng):
    """Changes one run of white space, one word or the indentation of some lines."""
    parts = re.split(r"(\s+)", text)
    word = rng.randrange(0, len(parts), 2)
    blank = min(word + 1, len(parts) - 2) if len(parts) > 1 else 0
    lines = text.split("\n")
    columns = [found.start() for line in lines for found in re.finditer(r"\S+", line)] or [0]
    choice = rng.random()
    if choice < 0.35:
        parts[blank] = "\n" + " " * max(0, rng.choice(columns) + rng.choice([0, 0, 0, 1, -1]))
    elif choice < 0.55:
        parts[blank] = rng.choice([" ", " ", "  ", "\t", "\n", "\n\t", "\r\n", "\n\n  "])
    elif choice < 0.70:
        first, shift = rng.randrange(len(lines)), rng.choice([-2, -1, 1, 2, 4])
        for index in range(first, rng.randint(first + 1, len(lines))):
            line = lines[index].lstrip(" ")
            lines[index] = " " * max(0, len(lines[index]) - len(line) + shift) + line
        return "\n".join(lines)
    elif choice < 0.80:
        parts[word] = rng.choice(words)
    elif choice < 0.90:
        parts[word] += " " + rng.choice(words)
    else:
        parts[word] = ""
    return "".join(parts)


def compare(name, count):
    rng = random.Random(name)
    samples = (HERE / f"{name}.txt").read_text(encoding="utf-8").split("====\n")
    words = sorted({word for sample in samples for word in sample.split()} | {";", "{", "}"})
    valid, seen, mismatches = [], set(), 0
    inputs = samples + ["", "\n"]
    for _ in range(ROUNDS + 1):
        inputs = [text for text in dict.fromkeys(inputs) if text not in seen]
        seen.update(inputs)
        paths = [f"input-{index}" for index in range(len(inputs))]
        for path, text in zip(paths, inputs):
            (WORK / path).write_bytes(text.encode())
        expected = landin.answers(run("./reference", name, *paths), len(inputs))
        found, _ = landin.parse(HERE / f"{name}.cf", inputs, "lbnf")
        for text, theirs, ours in zip(inputs, expected, found):
            if theirs:
                valid.append(text)
            elif text in samples:
                sys.exit(f"{name}: BNFC rejects a sample:\n{text}")
            if theirs != ours:
                mismatches += 1
                if mismatches <= 3:
                    print(f"{name}: {text!r}\n  BNFC:   {theirs}\n  Landin: {ours}")
        inputs = [rng.choice(valid) for _ in range(count // ROUNDS)]
        for _ in range(2):
            inputs = [mutate(text, words, rng) for text in inputs]
    print(f"{name}: {len(seen)} inputs, {len(valid)} accepted by BNFC, {mismatches} mismatches")
    return mismatches


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=4000, help="mutants for each grammar")
    count = parser.parse_args().count
    WORK.mkdir(parents=True, exist_ok=True)
    # BNFC reads a grammar in the encoding of the locale.
    os.environ["LC_ALL"] = "C.UTF-8"
    names = sorted(path.stem for path in HERE.glob("*.cf"))
    build_reference(names)
    return 1 if sum(compare(name, count) for name in names) else 0
