#!/bin/sh
# Usage: machines.sh PROGRAM PROJECT_FOLDER
# Runs the commands of docs/machines.md. Both of its machines are an sshd of this test's own, on
# loopback, that serves a scratch folder.
set -eu
PATH=$(dirname "$1"):$PATH:/usr/sbin
for program in parallel rsync ssh ssh-keygen sshd; do
  command -v $program >/dev/null || { echo "SKIPPED: $program is not installed"; exit 0; }
done
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill $server; rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir here there

ssh-keygen -q -t ed25519 -N '' -f host_key
ssh-keygen -q -t ed25519 -N '' -f user_key
cat >serve <<END
#!/bin/sh
cd '$scratch/there' && HOME=\$PWD PATH='$PATH' exec sh -c "\$SSH_ORIGINAL_COMMAND"
END
chmod +x serve
cat >sshd_config <<END
ListenAddress 127.0.0.1
HostKey $scratch/host_key
AuthorizedKeysFile $scratch/user_key.pub
PidFile $scratch/pid
ForceCommand $scratch/serve
PasswordAuthentication no
KbdInteractiveAuthentication no
DisableForwarding yes
StrictModes no
END
[ "$(id -u)" != 0 ] || mkdir -p /run/sshd # where an sshd that root starts drops its privileges

# The server writes its pid file once it listens, and ends at once if the port is taken.
port=$((20000 + $$ % 10000))
for _ in 1 2 3 4 5; do
  port=$((port + 1))
  "$(command -v sshd)" -D -e -f "$scratch/sshd_config" -p $port 2>sshd.log &
  server=$!
  while [ ! -s pid ] && kill -0 $server 2>/dev/null; do sleep 0.1; done
  [ ! -s pid ] || break
  server=
done
[ -n "$server" ] || { cat sshd.log; exit 1; }

echo "[127.0.0.1]:$port $(cat host_key.pub)" >known_hosts
cat >ssh_config <<END
HostName 127.0.0.1
Port $port
IdentityFile $scratch/user_key
IdentitiesOnly yes
IdentityAgent none
UserKnownHostsFile $scratch/known_hosts
BatchMode yes
KexAlgorithms curve25519-sha256
END
export PARALLEL_SSH="ssh -F $scratch/ssh_config" PARALLEL_HOME="$scratch/here" PARALLEL=--will-cite

cd here
example=$2/examples/two-phase/TwoPhase
sed 's/MODULE TwoPhase/MODULE Spec/; /^====/i\
TypeOK == tmPrepared \\subseteq RMs\
Safe == Consistent' "$example.tla" >Spec.tla
sed 's/Consistent/TypeOK Safe/' "$example.cfg" >Spec.cfg
sed 's/GUARANTEES Consistent/GUARANTEES Safe/; s/^CONTRACT TM .*GUARANTEES/& TypeOK,/' \
  "$example.plan" >Spec.plan
sed -n '/^```sh$/,/^```$/{/^```/!p}' "$2/docs/machines.md" | sh -e >output 2>&1 ||
  { cat output ../sshd.log; exit 1; }

# Each last run proves both properties with no search.
for folder in proof race joined parts; do
  grep -q '^ "verdict": "proved"' $folder/result.json && grep -q '"Safe"' $folder/result.json &&
    ! grep -q '"reused": false' $folder/result.json || { echo "in $folder:"; cat output; exit 1; }
done
