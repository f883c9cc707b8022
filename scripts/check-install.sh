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
  npx --no gnss-select study "$sample" --subset 6-7 --interval 1h --out study --quiet
  test -s single/report.html -a -s study/report.html
  test -z "$(find node_modules/gnss-select/dist -name '*.cache')"
  node --input-type=module -e "import { merge } from 'gnss-select'; if ((await merge('many')).days.length !== 1) process.exit(1)"
done
