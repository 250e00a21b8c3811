#!/bin/sh
# Compares LBNF grammars in Landin with the parsers that BNFC generates from them.
set -eu

packages="alex bnfc ghc happy python3"
[ "$(id -u)" = 0 ] && sudo= || sudo=sudo
if ! dpkg -s $packages >/dev/null 2>&1; then
    $sudo apt-get update -qq
    $sudo apt-get install -qq --no-install-recommends $packages >/dev/null
fi

python3 generated-tests/conformance/bnfc/compare.py "$LANDIN" target/conformance/bnfc
