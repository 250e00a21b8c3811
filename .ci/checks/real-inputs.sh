#!/usr/bin/env bash
# Holds the generated Python and Haskell parsers against the interpreter, on the whole of both corpora.
# Other checks hold the interpreter against CPython and GHC.
set -euo pipefail
. .ci/tools/setup.sh
need_haskell_corpus
need_python

cargo build --quiet -p landin-generated-tests --bin trees

compare() {
    local language=$1 files=target/$1-files
    shift
    find "$@" -print0 | sort -z >"$files"
    # Both give status 1 for the files that are wrong on purpose, and their lines say `error`.
    xargs -0 "$LANDIN" parse "grammars/$language.landin" <"$files" >target/interpreted 2>/dev/null || true &
    xargs -0 target/debug/trees "$language" <"$files" >target/generated || true
    wait
    cmp target/interpreted target/generated
    local count trees
    count=$(tr -cd '\0' <"$files" | wc -c)
    trees=$(grep -vcx error target/generated)
    echo "$language: the same result for $count files, $trees of them trees"
    [ "$(wc -l <target/generated)" = "$count" ]
    [ "$trees" -gt $((count * 9 / 10)) ]
    rm target/interpreted target/generated "$files"
}

library=$("$python" -c 'import sysconfig; print(sysconfig.get_paths()["stdlib"])')
compare python "$library" -name site-packages -prune -o -name '*.py'

[ -d target/corpora/haskell/layout ] || conformance haskell prepare
compare haskell target/corpora/haskell/layout target/corpora/haskell/braces -name '*.hs'
