#!/usr/bin/env bash
# Deploys the committed workflow as the catalogue tells users to, and draws the smoke figures.
# Everything comes from a local git URL; only the dependencies and snakedeploy are downloaded.
set -euo pipefail

root=$(cd "$(dirname "$0")/../../.." && pwd)
work=$(mktemp -d)
trap 'echo "The deployment: $work"' EXIT
cd "$work"

# snakedeploy knows only hosted repositories and plain folders. So this one is laid out as if it
# were hosted, and git is told to look here for that host. No other protocol is allowed.
git clone --quiet --bare "$root" github/owner/mncodes
git -C github/owner/mncodes tag deployed HEAD
url="file://$work/github/owner/mncodes"
export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1
export GIT_CONFIG_KEY_0="url.file://$work/github/.insteadOf" GIT_CONFIG_VALUE_0=https://github.com/
export XDG_CACHE_HOME="$work/cache"

"${PYTHON:-python3}" -m venv env
env/bin/pip install --quiet snakedeploy "git+$url@deployed"
env/bin/snakedeploy deploy-workflow "$url" project --tag deployed

cd project
../env/bin/snakemake fig1a fig1b --cores all --configfile config/smoke.yaml
ls results/smoke/figures/fig1{a,b}.{png,pdf}
