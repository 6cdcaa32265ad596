#!/usr/bin/env bash
# Deletes the bot and the app registration that the settings file names, and removes their settings.
# The resource group goes too, if create.sh made it and nothing else is in it.
set -euo pipefail

usage='Usage: destroy.sh --resource-group NAME [--env FILE] [--yes]'
# shellcheck source=common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

confirmed=false
while [ $# -gt 0 ]; do
  case $1 in
    --yes) confirmed=true && shift && continue ;;
    --resource-group) group=${2-} ;;
    --env) env_file=${2-} ;;
    *) refuse "$usage" ;;
  esac
  shift 2 || refuse "$usage"
done
begin

[ -n "$app_id" ] || refuse "$env_file has no BOT_ID, so there is nothing to delete."
# Were the name mistyped, the bot would outlive the only record of it.
has_group=$(ask group exists --name "$group")
[ "$has_group" = true ] || refuse "There is no resource group $group."
$confirmed ||
  refuse "This would delete the app registration $app_id, and its bot in $group. Add --yes to go on."

if bot_exists; then
  say 'Deleting the bot'
  change bot delete --resource-group "$group" --name "$(bot_name)"
fi

apps=$(ask ad app list --app-id "$app_id" --query 'length(@)')
if [ "$apps" != 0 ]; then
  say 'Deleting the app registration'
  change ad app delete --id "$app_id"
fi

if [ "$(setting MS_CLIENT_ID)" = "$app_id" ]; then
  save MS_CLIENT_SECRET
  save MS_CLIENT_ID
fi
save BOT_PASSWORD
save BOT_ID

maker=$(ask group show --name "$group" --query 'tags."created-by"')
left=$(ask resource list --resource-group "$group" --query 'length(@)')
if [ "$maker" = rookery ] && [ "$left" = 0 ]; then
  say "Deleting the resource group $group"
  change group delete --name "$group" --yes
fi
say 'Done. Remove the app in the Teams admin center too.'
