#!/usr/bin/env bash
# Runs every linter and every test. Needs a JDK, Maven and Python 3 with venv; it installs the rest
# in .venv. Arguments go to Maven.
set -euo pipefail
cd "$(dirname "$0")"

if ! cmp -s .ci/requirements.txt .venv/requirements.txt; then
  python3 -m venv .venv
  .venv/bin/pip install --quiet --disable-pip-version-check -r .ci/requirements.txt
  cp .ci/requirements.txt .venv/requirements.txt
fi
PATH=$PWD/.venv/bin:$PATH

shellcheck macroion test.sh .ci/run
(cd proto && buf lint)
ruff check .
ruff format --check .
mypy --strict examples .ci

# Built here, so that the tests of the launcher do not wait for it.
./macroion --version
rm -rf ./*/target/surefire-reports
mvn -B --no-transfer-progress -Plint verify "$@"
