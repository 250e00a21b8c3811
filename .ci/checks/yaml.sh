#!/bin/sh
# Compares the YAML grammar with PyYAML on seeded random documents.
set -eu
. .ci/tools/setup.sh

python=python3
if ! $python -c 'import yaml' 2>/dev/null; then
    need_packages python3-yaml
    python=/usr/bin/python3
fi

conformance yaml "$@"
