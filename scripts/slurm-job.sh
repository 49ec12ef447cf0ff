#!/usr/bin/env bash
# A Slurm job that saves its state before the time limit and requeues itself until the work is done.
#
#   sbatch [--ntasks N] [--time T] slurm-job.sh DIRECTORY run|polar|refine|sweep [CASE.ini] [OPTION]...
#
# It reads these environment variables:
#   STEADFAST     the program (default: steadfast, found through PATH)
#   LAUNCHER      the command that starts the ranks (default: srun, with the --mpi option that suits the program)
#   MAX_REQUEUES  how many times the job may be requeued (default: 20)
#
# Slurm's warning is SIGURG, because in a short job it may come before the trap, and most other signals would then
# end the job.
#SBATCH --job-name=steadfast
#SBATCH --ntasks=4
#SBATCH --time=01:00:00
#SBATCH --signal=B:URG@180
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

out_of_time=false
trap 'out_of_time=true' USR1
trap 'stop_at=0' URG # the limit may have been moved, so it is read again

if (($# < 2)) || [[ ! $2 =~ ^(run|polar|refine|sweep)$ ]]; then
  echo "usage: sbatch slurm-job.sh DIRECTORY run|polar|refine|sweep [CASE.ini] [OPTION]..." >&2
  exit 2
fi
program=${STEADFAST:-steadfast}
directory=$1
arguments=("${@:2}" "--output.directory=$directory")
requeues=${SLURM_RESTART_COUNT:-0}
job=${SLURM_JOB_ID:-}
# The number of one job of an array is also that of the whole array.
if [[ -n ${SLURM_ARRAY_JOB_ID:-} ]]; then job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi

# Prints srun, with the process interface that the program's MPI needs unless the user or the site has chosen one.
default_launcher() {
  local site_default offered interface wanted=(pmi2)
  site_default=$(scontrol show config | awk '$1 == "MpiDefault" { print $3 }') || true
  if [[ -z ${SLURM_MPI_TYPE:-} && $site_default =~ ^(none|\(null\)|)$ ]]; then
    if [[ $("$program" --mpi-version) == "Open MPI"* ]]; then wanted=(pmix pmi2); fi
    offered=$(srun --mpi=list 2>&1) || true
    for interface in "${wanted[@]}"; do
      if grep -qw "$interface" <<<"$offered"; then
        echo "srun --mpi=$interface"
        return
      fi
    done
  fi
  echo srun
}

# Prints when to stop, in seconds of the epoch: three minutes before the limit, or after two thirds of a short job.
time_to_stop() {
  local start end
  read -r start end < <(SLURM_TIME_FORMAT=%s squeue --noheader --jobs="$job" --format='%S %e') || return 1
  [[ $start$end =~ ^[0-9]+$ ]] || return 1
  local third=$(((end - start) / 3))
  echo $((end - (third < 180 ? third : 180)))
}

# A sweep makes its table anew when it starts.
histories() { find -H "$directory" \( -name history.csv -o -name sweep.csv \) -printf '%p %s %T@\n' 2>/dev/null | sort || true; }

# A study finds its own checkpoints, but a single run must be told where to start.
if [[ $2 == run && -f $directory/solution.h5 ]] && ((requeues > 0)); then
  arguments+=("--solver.start=$directory/solution.h5")
fi

read -ra launcher <<<"${LAUNCHER:-$(default_launcher)}"
stop_at=$(time_to_stop) || stop_at=never
histories_at_start=$(histories)
"${launcher[@]}" "$program" "${arguments[@]}" &
ranks=$!

stopped=false
while ! $stopped && kill -0 "$ranks" 2>/dev/null; do
  sleep 0.5
  now=$(date +%s)
  if ! $out_of_time && [[ $stop_at != never ]] && ((now >= stop_at)); then
    stop_at=$(time_to_stop) && ((now < stop_at)) || out_of_time=true
  fi
  # The signal would kill a launcher or a rank that is still starting. Once a step is on record, all are ready for it.
  if $out_of_time && [[ $(histories) != "$histories_at_start" ]]; then
    kill -USR1 "$ranks" 2>/dev/null && stopped=true
  fi
done
trap '' USR1 URG # a trapped signal would end the wait early
status=0
wait "$ranks" || status=$?

if $stopped && ((status == 3)); then
  if ((requeues < ${MAX_REQUEUES:-20})); then
    scontrol requeue "$job"
  else
    echo "slurm-job.sh: not requeued: the job has come back $requeues times (MAX_REQUEUES)" >&2
  fi
fi
exit "$status"
