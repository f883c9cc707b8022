#!/usr/bin/env bash
# Installs the package outside the checkout, from its tarball and from a git URL (which sees only what is committed),
# and runs it.
set -euo pipefail
cd "$(dirname "$0")/.."
project=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

tarball=$work/$(npm pack --silent --pack-destination "$work")
for source in "$tarball" "git+file://$project"; do
  cd "$(mktemp -d "$work/user.XXXXXX")"
  echo '{}' >package.json
  npm install --no-audit --no-fund --silent "$source"
  sample=node_modules/gnss-select/sample-data
  npx --no gnss-select analyze "$sample"/*.12? --out single --quiet
  npx --no gnss-select batch "$sample" --out many --report --quiet
  npx --no gnss-select compare "$project/test/baselines/sample" many/SIMULATED/2012-04-20
  test -s single/report.html
  node --input-type=module -e "import { analyze } from 'gnss-select'; if (!analyze) process.exit(1)"
done
