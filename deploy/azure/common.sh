# shellcheck shell=bash
# What create.sh and destroy.sh share. Each defines `usage` first.

group=''
env_file=.env

refuse() {
  printf '%s\n' "$1" >&2
  exit 2
}

say() {
  printf '%s\n' "$1" >&2
}

# One value. The Windows az, as WSL runs it, ends its lines with a carriage return.
ask() {
  az "$@" --output tsv --only-show-errors </dev/null | tr -d '\r'
}

change() {
  az "$@" --output none --only-show-errors </dev/null
}

# Sets `tenant`, and `app_id` if the settings file has one.
begin() {
  [ -n "$group" ] || refuse "$usage"
  command -v az >/dev/null || refuse 'Install the Azure CLI, then run "az login".'
  tenant=$(ask account show --query tenantId) || refuse 'Run "az login" first.'
  local known
  known=$(setting MS_TENANT_ID | tr 'A-F' 'a-f')
  [ "${known:-$tenant}" = "$tenant" ] ||
    refuse "$env_file is for the tenant $known, but az is signed in to $tenant."
  app_id=$(setting BOT_ID)
}

# A bot's name is unique across Azure, and this one cannot be anyone else's.
bot_name() {
  printf 'rookery-%s' "${app_id//-/}"
}

bot_exists() {
  local count
  count=$(ask resource list --resource-group "$group" --name "$(bot_name)" --query 'length(@)') || exit 1
  [ "$count" != 0 ]
}

setting() {
  [ -f "$env_file" ] || return 0
  sed -n -E "s/^(export +)?$1 *= *//p" "$env_file" | tail -n 1 | sed 's/ *#.*//' | tr -d "\"' \r"
}

# Usage: save NAME [VALUE]. With no value, it removes the setting.
# The file is replaced whole, by one that only its owner can read.
save() {
  local draft
  draft=$(mktemp "$env_file.XXXXXX")
  if [ -f "$env_file" ]; then
    grep -v -E "^(export +)?$1 *=" "$env_file" >"$draft" || [ $? -eq 1 ]
  fi
  if [ $# -gt 1 ]; then
    # kubectl would keep quotes as part of the value, and Azure's ids and secrets need none.
    local quote=''
    case $2 in *[!A-Za-z0-9._~-]*) quote="'" ;; esac
    printf '%s\n' "$1=$quote$2$quote" >>"$draft"
  fi
  mv "$draft" "$env_file"
}
