#!/usr/bin/env bash
# Runs every linter and every test. Needs a JDK, Maven, Python 3 with venv, and for the stand-in GPU
# g++, make and the headers of FFTW; it installs the rest in .venv. Arguments go to Maven.
# The Slurm test needs root and the packages named in cli/src/test/with-slurm, or it is skipped.
set -euo pipefail
cd "$(dirname "$0")"

if ! cmp -s .ci/requirements.txt .venv/requirements.txt; then
  python3 -m venv .venv
  .venv/bin/pip install --quiet --disable-pip-version-check -r .ci/requirements.txt
  cp .ci/requirements.txt .venv/requirements.txt
fi
PATH=$PWD/.venv/bin:$PATH

shellcheck macroion test.sh .ci/run cli/src/test/{with-slurm,kill-slurm-task} kernels/with-fake-gpu kernels/fake-gpu/bin/java
clang-format --dry-run -Werror kernels/fake-gpu/src/* kernels/fake-gpu/probes.cu
(cd proto && buf lint)
ruff check .
ruff format --check .
mypy --strict examples .ci

# Built here, so that the tests do not wait for them.
kernels/with-fake-gpu true
./macroion --version
rm -rf ./*/target/surefire-reports
mvn -B --no-transfer-progress -Plint verify "$@"
