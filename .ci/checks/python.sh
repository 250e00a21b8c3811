#!/bin/sh
# Compares grammars/python.landin with CPython's own parser. Arguments go to python.py.
# PYTHON names the CPython to use. The default is 3.13, or else 3.12 or 3.11.
set -eu

find_python() {
    for version in 3.13 3.12 3.11; do
        for python in "${PYENV_ROOT:-$HOME/.pyenv}/versions/$version".*/bin/python "python$version"; do
            # A pyenv shim can be on the PATH and still refuse to run.
            if "$python" -c '' 2>/dev/null; then
                echo "$python"
                return
            fi
        done
    done
}

python=${PYTHON:-$(find_python)}
if [ -z "$python" ]; then
    apt-get update -q
    apt-get install -qy --no-install-recommends python3
    python=python3
fi

exec "$python" -B generated-tests/conformance/python.py "$@" -- \
    "${LANDIN:?must name the landin command}" parse grammars/python.landin --format sexpr
