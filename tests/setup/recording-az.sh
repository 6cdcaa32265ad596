#!/usr/bin/env bash
# Stands in for the Azure CLI. It records each call, and keeps what exists as files in $AZ_STATE.
cd "$AZ_STATE" || exit 1
echo "$*" >>calls
if [ -n "${AZ_REFUSE-}" ] && [[ "$*" == "$AZ_REFUSE"* ]]; then
  echo 'ERROR: Insufficient privileges.' >&2
  exit 1
fi

count() {
  local found=0 name
  for name; do [ ! -e "$name" ] || found=$((found + 1)); done
  echo "$found"
}

case "$*" in
  'account show'*) echo 7e000000-0000-4000-8000-000000000001 ;;
  'ad sp show'*) [[ "$*" =~ value==\'([^\']+) ]] && echo "id-of-${BASH_REMATCH[1]}" ;;
  'ad sp list'*) count principal ;;
  'ad sp create'*) : >principal ;;
  'ad app create'*) : >app && echo a9900000-0000-4000-8000-000000000001 ;;
  'ad app list'*) count app ;;
  'ad app delete'*) rm app principal ;;
  'ad app credential reset'*) echo 'made~up.secret' ;;
  'ad app update'* | 'ad app permission admin-consent'*) [ -e app ] ;;
  'group exists'*) if [ -e group ]; then echo true; else echo false; fi ;;
  'group create'*) echo rookery >group ;;
  'group show'*) cat group ;;
  'group delete'*) rm group ;;
  'resource list'*--name*) count bot ;;
  'resource list'*) count bot other ;;
  'provider register'*) ;;
  'bot create'*) : >bot ;;
  'bot update'* | 'bot msteams create'*) [ -e bot ] ;;
  'bot delete'*) rm bot ;;
  *) exit 2 ;;
esac
