#!/bin/sh
# Compares the YAML grammar with PyYAML on seeded random documents.
set -eu

python=python3
if ! $python -c 'import yaml' 2>/dev/null; then
    [ "$(id -u)" = 0 ] && sudo= || sudo=sudo
    $sudo apt-get update -qq
    $sudo apt-get install -qq --no-install-recommends python3-yaml >/dev/null
    python=/usr/bin/python3
fi

$python generated-tests/conformance/yaml_block.py
