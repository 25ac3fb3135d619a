#!/usr/bin/env bash
#SBATCH --job-name=ipmbench
#SBATCH --cpus-per-task=1
#SBATCH --time=08:00:00
#SBATCH --open-mode=append
# One task of the array that submit.sh starts. A requeued task resumes its shard.
set -euo pipefail

program=$1 out=$2 shards=$3
shift 3
exec "$program" run --threads "${SLURM_CPUS_PER_TASK:-1}" "$@" \
	--shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$out/shard-$SLURM_ARRAY_TASK_ID"
