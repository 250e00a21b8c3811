#!/bin/sh
# Runs the command on very large grammars and inputs, and on those past each limit, under a memory cap.
set -eu

if [ ! -x /usr/bin/time ] || ! command -v python3 >/dev/null; then
    [ "$(id -u)" = 0 ] && sudo= || sudo=sudo
    $sudo apt-get update -qq
    $sudo apt-get install -qq --no-install-recommends python3 time >/dev/null
fi

exec python3 -B generated-tests/conformance/limits "$@"
