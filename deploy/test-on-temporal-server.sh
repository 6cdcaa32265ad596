#!/usr/bin/env bash
# Runs the rollout test against Temporal's production server on PostgreSQL. Needs Go the first time.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

deploy/tools.sh helm temporal-server
ROOKERY_TEST_TEMPORAL=production exec npm run test:tools -- -i tests/deploy/rollout "$@"
