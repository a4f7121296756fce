#!/usr/bin/env bash
# Runs a command beside a one-node Slurm cluster, which it starts first and stops afterwards.
# It needs root. The daemons and the command share a network of their own, so no port of the machine is used.
set -euo pipefail

if [[ -z ${WEFT_SLURM_INSIDE:-} ]]; then
  if [[ $(id -u) != 0 ]]; then
    echo "The tests with Slurm start its daemons, and need root." >&2
    exit 1
  fi
  if ! type slurmctld slurmd sbatch munged ip >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
      slurmctld slurmd slurm-client munge iproute2
  fi
  WEFT_SLURM_INSIDE=1 exec unshare --net "$0" "$@"
fi

folder=$(mktemp -d)
host=$(hostname -s)
daemons=()
stop() {
  scancel --user=root 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$folder"
}
trap stop EXIT

ip link set lo up
# Name lookup answers only on a machine that has some address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

chmod 755 "$folder"
mkdir "$folder/controller" "$folder/node"
(umask 077 && head -c 1024 /dev/urandom >"$folder/munge.key")
export SLURM_CONF=$folder/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=weft
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldHost=$host(127.0.0.1)
SlurmctldPidFile=$folder/controller.pid
StateSaveLocation=$folder/controller
SlurmdPidFile=$folder/node.pid
SlurmdSpoolDir=$folder/node
# The node claims more cores than it may have, so that tasks which only wait do not hold up others.
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=test Nodes=ALL Default=YES DefMemPerNode=1000
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ProctrackType=proctrack/linuxproc
ReturnToService=2
END

munged --foreground --force --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
  --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" >>"$folder/log" 2>&1 &
daemons+=($!)
for _ in {1..100}; do [[ -S $folder/munge.socket ]] || sleep 0.1; done
for daemon in slurmctld slurmd; do
  "$daemon" -D >>"$folder/log" 2>&1 &
  daemons+=($!)
done

for _ in {1..120}; do
  if [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; then
    "$@"
    exit
  fi
  sleep 0.5
done
cat "$folder/log" >&2
echo "Slurm did not start." >&2
exit 1
