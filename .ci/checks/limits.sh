#!/bin/sh
# Runs the command on very large grammars and inputs, and on those past each limit, under a memory cap.
set -eu
. .ci/tools/setup.sh
need_packages time
need_python

conformance limits "$@"
