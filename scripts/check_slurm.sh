#!/usr/bin/env bash
# Checks slurm-job.sh and the program under a real Slurm, which is started in a temporary folder for this check alone.
# usage: scripts/check_slurm.sh [PROGRAM]    (default: build/steadfast)
#
# Slurm runs in namespaces of its own. Their network has only the loopback interface, because srun and PMIx listen on
# every address that they find. When the script ends, however it ends, the kernel ends every process in them.
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")

if [[ ${1:-} != --inside ]]; then
  program=$(realpath -e "${1:-$root/build/steadfast}")
  "$root/scripts/setup.sh" slurm
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  as_user=()
  ((EUID == 0)) || as_user=(--map-current-user --keep-caps)
  setpriv --pdeathsig KILL unshare "${as_user[@]}" --net --uts --ipc --pid --mount-proc --kill-child \
    "$root/scripts/check_slurm.sh" --inside "$program" "$folder" &
  wait $!
  exit
fi

export STEADFAST=$2 PROGRAM=$2
folder=$3
cd "$folder"
unset LAUNCHER MAX_REQUEUES STEADFAST_INDEPENDENT_TASKS "${!SLURM_@}" "${!SBATCH_@}"
export PATH=$PATH:/usr/sbin SLURM_CONF=$folder/slurm.conf OMPI_MCA_mpi_yield_when_idle=1

fail() {
  tail -n 20 ./*.log >&2
  echo "check_slurm: FAILED: $*" >&2
  exit 1
}

# usage: await DESCRIPTION COMMAND...
await() {
  local deadline=$((SECONDS + 600))
  until "${@:2}"; do
    ((SECONDS < deadline)) || fail "waited ten minutes for $1"
    sleep 0.2
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

# Nothing here changes how tasks are launched or signalled. cred_expire shortens the wait after a requeue.
start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo takes IPv4 to be absent
  mount -t tmpfs tmpfs /dev/shm # MPICH names its memory after the job, whose number is the same in every check
  mkdir state spool
  cat >slurm.conf <<END
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.socket,cred_expire=10
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
TmpFS=$folder
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=6
PartitionName=all Nodes=localhost Default=YES
END
  mungekey --create --keyfile="$folder/munge.key"
  munged --foreground --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" &>munged.log &
  await munged test -S munge.socket
  slurmctld -D &>slurmctld.log &
  slurmd -D &>slurmd.log &
  await "the node" node_is_idle
}

bump=(--mesh.shape bump --mesh.size 41x17 --flow.mach 0.5)

# usage: expect_ranks DIRECTORY COUNT
expect_ranks() { grep -q "\"ranks\": $2," "$1/summary.json" || fail "$1 does not hold a run on $2 ranks"; }

check_launches() {
  local status=0
  srun -n2 "$STEADFAST" run "${bump[@]}" --output.directory refused &>refused.log || status=$?
  if ((status != 2)) || [[ -e refused ]] || ! grep -q -e --mpi=pmi refused.log; then
    fail "two separate runs were not refused"
  fi

  srun -n1 "$STEADFAST" run "${bump[@]}" --output.directory alone &>alone.log || fail "srun -n1"
  # The array is submitted from a step of two tasks, whose variables it inherits.
  printf '#!/bin/sh\n%s\n' "'$STEADFAST' run ${bump[*]} --output.directory array\$SLURM_ARRAY_TASK_ID" >array.sh
  printf '0 sbatch --quiet -n2 --array=0-1 --output=array.log array.sh\n1 true\n' >submit.conf
  srun -n2 --multi-prog submit.conf
  await "the job array" queue_is_empty
  echo "0-1 $STEADFAST run ${bump[*]} --output.directory task%t" >runs.conf
  STEADFAST_INDEPENDENT_TASKS=1 srun -n2 --multi-prog runs.conf &>tasks.log || fail "independent tasks"
  for directory in alone array0 array1 task0 task1; do expect_ranks $directory 1; done

  echo "0-1 $STEADFAST mesh ${bump[*]} --output.grid grid%t.xyz" >meshes.conf
  srun -n2 --multi-prog meshes.conf &>meshes.log || fail "srun steadfast mesh"
  [[ -s grid0.xyz && -s grid1.xyz ]] || fail "a task did not write its grid"
  echo "check_slurm: separate runs are refused; srun -n1, an array, independent tasks and mesh work"
}

# Stands in for the program. The first start of a job is held still from its first step until the job's script signals
# it, so that the work outlasts the time limit on a machine of any speed.
write_slow_program() {
  cat >slow <<'END'
#!/usr/bin/env bash
[[ $1 != --mpi-version && ${SLURM_RESTART_COUNT:-0} == 0 ]] || exec "$PROGRAM" "$@"
sleep 2 # as if the libraries were slow to load; SIGUSR1 is fatal until they are
(
  trap 'kill -CONT $$; exit' USR1
  until [[ -e $HELD_AT ]]; do sleep 0.01; done
  kill -STOP $$
  while kill -0 $$; do sleep 0.1; done
) &
exec "$PROGRAM" "$@"
END
  chmod +x slow
}

# usage: submit NAME HELD_AT TIME_LIMIT ARGUMENT...    (prints the number of the job)
submit() {
  STEADFAST=$folder/slow HELD_AT=$1/$2 \
    sbatch --parsable --ntasks=2 --time="$3" --output="$1.log" "$root/scripts/slurm-job.sh" "$1" "${@:4}"
}

# usage: expect_resumed JOB DIRECTORY REFERENCE
expect_resumed() {
  local record
  record=$(scontrol show job "$1")
  [[ $record == *JobState=COMPLETED* && $record == *Restarts=1* ]] || fail "$2 did not complete after one requeue"
  python3 - "$2" "$3" <<'END' || fail "$2 differs from the uninterrupted $3"
import json, sys
from pathlib import Path
resumed, whole = map(Path, sys.argv[1:])
files = [path.relative_to(whole) for path in whole.rglob("history.csv")]
assert files
steps = []
for file in files:
    ours, theirs = (json.loads((top / file).with_name("summary.json").read_text()) for top in (resumed, whole))
    assert ours["converged"] and ours["ranks"] == 2
    assert all(abs(ours["forces"][name] - theirs["forces"][name]) < 1e-7 for name in ("cl", "cd", "cm"))
    rows = (resumed / file).read_text().splitlines()[1:]
    steps.append(sum(row.startswith("0,") for row in rows) - 1 - ours["iterations"])
assert max(steps) > 0, "no history holds steps from before the requeue"
END
  echo "check_slurm: $2 saved, requeued itself, resumed and agrees with an uninterrupted one"
}

check_requeues() {
  # Few steps, because ranks that outnumber the cores are slow at every exchange.
  local case=(--mesh.shape bump --mesh.size 321x129 --flow.mach 0.5 --solver.sequencing false)
  local polar=(polar "${case[@]}" --mach "0.4,0.5,0.6") run_job polar_job early_job
  "$STEADFAST" run "${case[@]}" --output.directory whole-run &>whole.log || fail "the uninterrupted run"
  "$STEADFAST" "${polar[@]}" --output.directory whole-polar &>whole.log || fail "the uninterrupted polar"
  write_slow_program
  run_job=$(submit run history.csv 3 run "${case[@]}")
  polar_job=$(submit polar mach_0.5/history.csv 1 "${polar[@]}")
  early_job=$(submit early-signal history.csv 60 run "${case[@]}")
  await "the last job to start" test -e early-signal.log
  sleep 1
  scancel --batch --signal=USR1 "$early_job"
  await "the jobs" queue_is_empty
  expect_resumed "$run_job" run whole-run
  expect_resumed "$polar_job" polar whole-polar
  expect_resumed "$early_job" early-signal whole-run
}

start_slurm
echo "check_slurm: $(sinfo --version), $("$STEADFAST" --mpi-version)"
check_launches
check_requeues
echo "check_slurm: passed"
