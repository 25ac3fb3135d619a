#!/usr/bin/env bash
# Submits a benchmark as a job array, and a report job that waits for it.
# Prints the ids of the two jobs. Run it again to finish what is missing.
set -euo pipefail

if (($# < 2)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
	echo "usage: $0 DIR SHARDS [INSTANCE...] [flags of ipmbench run]" >&2
	exit 2
fi
out=$1 shards=$2
shift 2
here=$(dirname "${BASH_SOURCE[0]}")
if ! program=$(command -v "${IPMBENCH:-ipmbench}"); then
	echo "$0: ipmbench was not found: put it on PATH, or name it in IPMBENCH" >&2
	exit 2
fi

mkdir -p -- "$out/logs"
out=$(realpath -- "$out")
logs=${out//%/%%}/logs # sbatch expands % in the name of a log

array=$(sbatch --parsable --array="1-$shards" --output="$logs/shard-%a.log" \
	"$here/shard.sbatch" "$program" "$out" "$shards" "$@")
array=${array%%;*}
# afterany, not afterok: if a shard fails, the report is still made, and names it.
report=$(sbatch --parsable --dependency="afterany:$array" --output="$logs/report.log" \
	"$here/report.sbatch" "$program" "$out")
echo "$array ${report%%;*}"
