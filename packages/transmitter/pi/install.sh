#!/usr/bin/env bash
# Sets up a Raspberry Pi to put an Edgefax service on a television.
#
#   sudo bash install.sh https://your-server [--kms | --dispmanx]
#
# It checks the Pi, installs Node and raspi-teletext, fetches the transmitter from your server, and starts it as the
# systemd service "edgefax". It asks for the device's token, unless EDGEFAX_TOKEN is set. It does not edit config.txt:
# it tells you what to change. Running it again updates the transmitter and keeps a token that works.
#
# raspi-teletext draws through dispmanx. A Pi 4 gets the fork that draws through KMS instead, unless a flag says otherwise.
set -euo pipefail

url=
display=
for argument in "$@"; do
  case $argument in
    --kms | --dispmanx) display=${argument#--} ;;
    *) url=${argument%/} ;;
  esac
done
root=${EDGEFAX_ROOT:-} # Another folder to treat as /, for trying the script out.
wait_seconds=${EDGEFAX_WAIT_SECONDS:-60}
home=/opt/edgefax
settings=/etc/edgefax.env
status=/run/edgefax/status.json
bin=/usr/local/bin

stop() {
  echo "install.sh: $*" >&2
  exit 1
}

[[ $url =~ ^https?://[][A-Za-z0-9._:/-]+$ ]] || stop "give your server's address: sudo bash install.sh https://your-server"
[[ -n $root || $(id -u) == 0 ]] || stop "run it with sudo"

echo "Checking this Pi"
model=$(tr -d '\0' 2>/dev/null <"$root/proc/device-tree/model" || true)
case $model in
  *"Pi 5"* | *"Module 5"*) stop "$model cannot send teletext: it has no dispmanx. Use a Pi 1, 2, 3, 4 or Zero" ;;
  "Raspberry Pi"*) ;;
  *) stop "this is not a Raspberry Pi" ;;
esac

installed=
if [[ -x $root$bin/teletext ]]; then
  installed=dispmanx
  if grep -q libdrm "$root$bin/teletext"; then installed=kms; fi
fi
usual=dispmanx
if [[ $model =~ (Pi|Module)\ 4 ]]; then usual=kms; fi
display=${display:-${installed:-$usual}}

if [[ $display == kms ]]; then
  repository=https://github.com/itewreed/raspi-teletext
  commit=002ecf5b50263c8f69e68166941a1ee0a84d9d67
  packages=(libdrm-dev pkg-config)
  programs=(teletext cea608)
else
  repository=https://github.com/ali1234/raspi-teletext
  # The first that puts the first of cea608's byte pairs on line 21, which is the order that Edgefax sends.
  commit=8d7bd58
  packages=(libraspberrypi-dev)
  programs=(teletext cea608 tvctl)
  advice="Install Raspberry Pi OS Bookworm Lite, 32-bit, or try --kms"
  if grep -Eq '^VERSION_CODENAME="?(trixie|forky)' "$root/etc/os-release"; then
    stop "raspi-teletext does not build on this system. $advice"
  fi
  # The fifth byte of a program is 2 if it is 64-bit. uname tells only of the kernel.
  if [[ $(od -An -j4 -N1 -tu1 "$root/usr/bin/env" 2>/dev/null || true) =~ ^\ *2$ ]]; then
    stop "this system is 64-bit, and raspi-teletext needs 32. $advice"
  fi
fi

# A token travels on stdin, which no process list shows. A good one gets 426, since this address is a WebSocket.
is_refused() {
  [[ $(printf 'Authorization: Bearer %s' "$1" | curl -s -m 20 -o /dev/null -w '%{http_code}' -H @- "$url/v1/device/stream") =~ ^40[13]$ ]]
}

token=${EDGEFAX_TOKEN:-}
unset EDGEFAX_TOKEN
if [[ -z $token ]]; then
  token=$(sed -n 's/^EDGEFAX_TOKEN=//p' "$root$settings" 2>/dev/null || true)
  if [[ -n $token ]] && is_refused "$token"; then
    echo "The server no longer takes the token in $settings"
    token=
  fi
fi
if [[ -z $token ]]; then
  read -rsp 'Paste the token from "edgefax device add": ' token || true
  echo
fi
[[ $token =~ ^[A-Za-z0-9_-]+$ ]] || stop "that is not a token"
if is_refused "$token"; then stop "$url does not take that as a device's token. Check it, and run this again"; fi

echo "Installing Node and the build tools"
apt-get update -qq
apt-get install -y -qq curl git make gcc libc6-dev "${packages[@]}"
command -v node >/dev/null || apt-get install -y -qq nodejs
node -e 'process.exit(parseInt(process.versions.node) < 18 ? 1 : 0)' || stop "Node $(node --version) is too old. Install Node 18 or later, or use Bookworm"

if [[ $installed != "$display" || -n ${RASPI_TELETEXT_COMMIT:-} ]]; then
  commit=${RASPI_TELETEXT_COMMIT:-$commit}
  echo "Building $repository at $commit"
  source=$(mktemp -d)
  git init --quiet "$source"
  # A short id cannot be fetched, only found in the history.
  if [[ $commit =~ ^[0-9a-f]{7,39}$ ]]; then
    git -C "$source" fetch --quiet "$repository" HEAD || stop "cannot fetch that commit"
  else
    git -C "$source" fetch --quiet --depth 1 "$repository" "$commit" || stop "cannot fetch that commit"
    commit=FETCH_HEAD
  fi
  git -C "$source" checkout --quiet "$commit" || stop "cannot find that commit"
  make -s -C "$source" RENDER="$display" "${programs[@]}"
  install -D -t "$root$bin" "${programs[@]/#/$source/}"
  rm -rf "$source"
fi

echo "Fetching the transmitter"
mkdir -p "$root$home" "$root/etc/systemd/system"
curl -fsS "$url/pi/transmitter.cjs" -o "$root$home/transmitter.new" || stop "cannot fetch the transmitter from $url"
mv "$root$home/transmitter.new" "$root$home/transmitter.cjs"

# The token goes only into this file, which only root can read. It is never an argument, so no process list shows it.
(
  umask 077
  printf 'EDGEFAX_URL=%s\nEDGEFAX_TOKEN=%s\n' "$url" "$token" >"$root$settings.new"
  mv "$root$settings.new" "$root$settings"
)

# The fork must be root. tvctl exits with 0 even when it has failed, so it is run again for its words.
if [[ $display == kms ]]; then
  particulars="ProtectSystem=strict
ProtectHome=yes
PrivateTmp=yes
NoNewPrivileges=yes"
else
  particulars="ExecStartPre=+$bin/tvctl on
ExecStartPre=+/bin/sh -c '$bin/tvctl on 2>&1 | grep -q \"Teletext output is now on\"'
ExecStopPost=+$bin/tvctl off
DynamicUser=yes
SupplementaryGroups=video"
fi

cat >"$root/etc/systemd/system/edgefax.service" <<UNIT
[Unit]
Description=Edgefax teletext transmitter
# It does not wait for the network: it starts from its cache.
StartLimitIntervalSec=0

[Service]
EnvironmentFile=$settings
$particulars
ExecStart=$(command -v node) $home/transmitter.cjs --exec $bin/teletext --cache /var/cache/edgefax --status $status -l 66
Restart=always
RestartSec=2
KillMode=mixed
CacheDirectory=edgefax
RuntimeDirectory=edgefax

[Install]
WantedBy=multi-user.target
UNIT

systemctl daemon-reload
systemctl enable --quiet edgefax

if ! EDGEFAX_URL=$url EDGEFAX_TOKEN=$token node "$root$home/transmitter.cjs" doctor --before-start --root "$root/"; then
  stop "installed, but not started. Make the fixes above and reboot, and it starts by itself"
fi

echo "Starting, and waiting to see packets being taken"
if systemctl restart edgefax; then
  rm -f "$root$status"
  for ((second = 0; second < wait_seconds; second++)); do
    if grep -qs '"isTaken":true,"hasService":true' "$root$status"; then
      echo "On air. Press TEXT on the television's remote control. The log is: journalctl -u edgefax"
      exit 0
    fi
    sleep 1
  done
fi
journalctl -u edgefax -n 15 --no-pager >&2 || true
stop "installed, but teletext is not taking the service's packets. The log above may say why"
