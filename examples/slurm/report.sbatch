#!/usr/bin/env bash
#SBATCH --job-name=ipmbench-report
#SBATCH --time=00:15:00
# Merges the shards that stored anything. The report names the others as missing.
set -euo pipefail
shopt -s nullglob

program=$1 out=$2
stored=("$out"/shard-*/results.jsonl)
if ((${#stored[@]} == 0)); then
	echo "no shard stored any results: see $out/logs" >&2
	exit 1
fi
exec "$program" report "${stored[@]%/results.jsonl}" --out "$out/report"
