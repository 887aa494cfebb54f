#!/bin/bash
# Stands in for systemd. "restart" runs the unit's own commands, with their paths moved under EDGEFAX_ROOT.
root=$EDGEFAX_ROOT
echo "systemctl $*" >>"$root/calls"
[[ $1 == restart ]] || exit 0
commands() {
  sed -n "s/^$1=+\?//p" "$root/etc/systemd/system/edgefax.service" | sed -E "s#(^|[ '])(/usr/local/bin/t|/opt/edgefax|/var/cache|/run/)#\1$root\2#g"
}
while read -r command; do eval "$command" || exit 1; done < <(commands ExecStartPre)
mkdir -p "$root/run/edgefax"
set -a
. "$root/etc/edgefax.env"
eval "exec $(commands ExecStart)" >"$root/log" 2>&1 </dev/null &
echo $! >"$root/pid"
