#!/bin/sh
# Passes if the command succeeds, and its output, on one line, matches the extended expression.
#
#     sh expect.sh EXPRESSION COMMAND...
set -eu

expression=$1
shift
output=$("$@")
echo "$output"
echo "$output" | tr '\n' ' ' | grep -Eq "$expression"
