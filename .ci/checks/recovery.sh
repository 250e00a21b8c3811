#!/bin/sh
# Puts three mistakes into real Python and Haskell files, and counts the errors that come back.
set -eu
. .ci/tools/setup.sh
need_haskell_corpus
need_python

# Another version has another library, and so another sample of mistakes.
"$python" -c 'import sys; sys.exit(sys.version_info[:3] != (3, 13, 0))' && least=90 || least=86
conformance recovery python --files 600 --seed 4 --least $least
conformance recovery haskell --files 200 --seed 4 --least 75
