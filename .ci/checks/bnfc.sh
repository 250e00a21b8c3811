#!/bin/sh
# Compares LBNF grammars in Landin with the parsers that BNFC generates from them.
set -eu
. .ci/tools/setup.sh
need_packages alex bnfc ghc happy
need_python

conformance bnfc "$@"
