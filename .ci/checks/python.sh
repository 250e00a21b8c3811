#!/bin/sh
# Compares grammars/python.landin with CPython's own parser.
set -eu
. .ci/tools/setup.sh
need_python

conformance python "$@"
