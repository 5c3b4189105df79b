#!/bin/bash
# A SLURM cluster of two nodes, for tests: cluster.sh FOLDER. It lives in that folder until its standard input closes.
# Start it as the first process of new network, process and mount namespaces. The daemons and mpirun then reach
# nothing but that network's loopback, and the kernel ends all of them when this script exits.
set -eu
folder=$1

ip link set lo up
ip address add 127.0.0.2/8 dev lo # SLURM resolves no name at all without a second address.
mkdir "$folder"/{state,first,second,tmp-first,tmp-second}
echo "127.0.0.1 localhost first second $(hostname)" >"$folder/hosts"
mount --bind "$folder/hosts" /etc/hosts

cat >"$folder/slurm.conf" <<CONF
ClusterName=mnm
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmUser=root
AuthInfo=socket=$folder/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/%n.pid
TmpFS=$folder/tmp-%n
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
DefMemPerCPU=100
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MailProg=/bin/true
KillWait=5
NodeName=first NodeAddr=127.0.0.1 Port=16821 CPUs=8 RealMemory=8000
NodeName=second NodeAddr=127.0.0.1 Port=16822 CPUs=8 RealMemory=8000
PartitionName=test Nodes=ALL Default=YES State=UP
CONF
export SLURM_CONF=$folder/slurm.conf

mungekey --create --keyfile="$folder/munge.key"
munged --foreground --origin=127.0.0.1 --key-file="$folder/munge.key" --socket="$folder/munge.sock" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" --log-file="$folder/munge.log" &
until [[ -S $folder/munge.sock ]]; do
    kill -0 $!
    sleep 0.05
done
slurmctld -D &
# With one host name and one /dev/shm, the ranks of the two nodes would open each other's message queues.
for node in first second; do
    unshare --uts --mount sh -c "hostname $node && mount -t tmpfs shm /dev/shm && exec slurmd -D -N $node" &
done

read -r _ || true
