#!/bin/sh
# Puts three mistakes into real Python and Haskell files, and counts the errors that come back.
# PYTHON names the CPython whose library and parser are used. The default is 3.13, or else python3.
set -eu

[ "$(id -u)" = 0 ] && sudo= || sudo=sudo
if ! python3 -c '' 2>/dev/null; then
    $sudo apt-get update -qq
    $sudo apt-get install -qq --no-install-recommends python3 >/dev/null
elif [ ! -d target/corpora/haskell/unpacked ]; then
    # Downloading the corpus needs the package lists.
    $sudo apt-get update -qq
fi

for python in "${PYTHON:-}" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.13.*/bin/python python3.13 python3; do
    if "$python" -c '' 2>/dev/null; then
        break
    fi
done

# Another version has another library, and so another sample of mistakes.
"$python" -c 'import sys; sys.exit(sys.version_info[:3] != (3, 13, 0))' && least=90 || least=86
"$python" -B generated-tests/conformance/recovery.py python --files 600 --seed 4 --least $least
"$python" -B generated-tests/conformance/recovery.py haskell --files 200 --seed 4 --least 75
