#!/bin/sh
# Compares the Haskell grammar with GHC and haskell-src-exts, on a corpus and on re-indented modules.
set -eu

packages="ghc libghc-src-exts-dev patch python3"
[ "$(id -u)" = 0 ] && sudo= || sudo=sudo
if ! dpkg -s $packages >/dev/null 2>&1; then
    $sudo apt-get update -qq
    $sudo apt-get install -qq --no-install-recommends $packages >/dev/null
elif [ ! -d target/corpora/haskell/unpacked ]; then
    # Downloading the corpus needs the package lists.
    $sudo apt-get update -qq
fi

python3 generated-tests/conformance/haskell cases
python3 generated-tests/conformance/haskell corpus
python3 generated-tests/conformance/haskell reindented
