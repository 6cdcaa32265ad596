#!/usr/bin/env bash
# Runs the Dockerfile's build steps in a scratch folder, with no container engine, and then the
# rollout test on what they made. Linux only. The base image and its apt packages are not tried.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
checkout=$PWD

deploy/tools.sh helm
npm run --silent build # For the test, and for the Node that the image has too.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch"/{bin,build,dependencies,image}
ln -s "$(realpath node_modules/.bin/node)" "$scratch/bin/node"

# Usage: stage NAME STEP...
stage() (
  cd "$scratch/$1"
  shift
  # The build context: what .dockerignore lets in.
  sed -n 's/^!//p' "$checkout/.dockerignore" |
    tar --create --directory="$checkout" --exclude=node_modules --exclude=.env --files-from=- |
    tar --extract
  for step in "$@"; do
    echo "== $step"
    PATH=$scratch/bin:$PATH deploy/image/steps.sh "$step"
  done
)
stage build install build
stage dependencies install-production

# The last stage, from its own lines: COPY --from=STAGE SOURCE... TARGET
while read -ra words; do
  from=$scratch/${words[1]#--from=}
  for source in "${words[@]:2:${#words[@]}-3}"; do
    mv "$from/${source#/src/}" "$scratch/image/${words[-1]}"
  done
done < <(grep '^COPY --from=' Dockerfile)
rm -rf "$scratch"/{build,dependencies}
echo "== /opt/rookery holds $(du -sm "$scratch/image" | cut -f1) MB"

ROOKERY_TEST_CLI=$scratch/image/dist/rookery.js npm run test:tools -- -i tests/deploy/rollout
