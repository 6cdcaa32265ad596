#!/usr/bin/env bash
# Creates Rookery's app registration, its Graph permissions and a single-tenant bot, and writes their
# settings to a file. Run it again after a failure, or when the jobs or the address have changed.
set -euo pipefail

usage='Usage: rookery setup azure | create.sh --resource-group NAME [--location REGION] [--env FILE]'
# shellcheck source=common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

readonly GRAPH=00000003-0000-0000-c000-000000000000
location=''
while [ $# -gt 0 ]; do
  [ $# -gt 1 ] || refuse "$usage"
  case $1 in
    --resource-group) group=$2 ;;
    --location) location=$2 ;;
    --env) env_file=$2 ;;
    *) refuse "$usage" ;;
  esac
  shift 2
done
[ ! -t 0 ] || refuse "$usage"
begin

# Usage: permit LIST TYPE NAME. Graph lists each permission's id on its own service principal.
permit() {
  local id
  id=$(ask ad sp show --id "$GRAPH" --query "$1[?value=='$3'].id | [0]")
  [ -n "$id" ] || refuse "Microsoft Graph has no permission $3."
  access+="${access:+,}{\"id\":\"$id\",\"type\":\"$2\"}"
}

endpoint='' access='' redirects=()
while read -r key value || [ -n "$key" ]; do
  case $key in
    endpoint) endpoint=$value ;;
    redirect) redirects+=("$value") ;;
    application) permit appRoles Role "$value" ;;
    delegated) permit oauth2PermissionScopes Scope "$value" ;;
    *) refuse "$usage" ;;
  esac
done
if [ -z "$endpoint" ] || [ -z "$access" ] || [ ${#redirects[@]} -eq 0 ]; then refuse "$usage"; fi

client_id=$(setting MS_CLIENT_ID)
[ "${client_id:-$app_id}" = "$app_id" ] ||
  refuse "$env_file has an MS_CLIENT_ID that is not its BOT_ID. Remove it, or choose another --env."

has_group=$(ask group exists --name "$group")
[ "$has_group" = true ] || [ -n "$location" ] ||
  refuse "There is no resource group $group. Give --location to create it."

# Also shows that the file can be written, before anything exists that it would have to record.
save MS_TENANT_ID "$tenant"

if [ "$has_group" != true ]; then
  say "Creating the resource group $group"
  change group create --name "$group" --location "$location" --tags created-by=rookery
fi

if [ -z "$app_id" ]; then
  say 'Creating the app registration'
  # az would take over an existing registration of the same name, so this one is made unique.
  name="Rookery ($group, $(date -u +%Y-%m-%dT%H:%M:%SZ))"
  app_id=$(ask ad app create --display-name "$name" --sign-in-audience AzureADMyOrg --query appId)
  save BOT_ID "$app_id"
fi

# A new registration takes a while to reach every part of Entra ID.
patiently() {
  for _ in 1 2 3 4 5; do
    "$@" 2>/dev/null && return
    sleep 10
  done
  "$@"
}

say 'Setting its permissions and redirect addresses'
patiently change ad app update --id "$app_id" --web-redirect-uris "${redirects[@]}" \
  --required-resource-accesses "[{\"resourceAppId\":\"$GRAPH\",\"resourceAccess\":[$access]}]"
principals=$(ask ad sp list --filter "appId eq '$app_id'" --query 'length(@)')
[ "$principals" != 0 ] || patiently change ad sp create --id "$app_id"

secret=$(setting BOT_PASSWORD)
if [ -z "$secret" ]; then
  say 'Creating a secret, good for a year'
  secret=$(patiently ask ad app credential reset --id "$app_id" --append --display-name rookery \
    --years 1 --query password)
  save BOT_PASSWORD "$secret"
fi
# One registration serves both, so that a team's consent to the bot also lets Graph read it back.
save MS_CLIENT_ID "$app_id"
save MS_CLIENT_SECRET "$secret"

bot=(--resource-group "$group" --name "$(bot_name)")
if bot_exists; then
  say "Updating the bot's address"
  change bot update "${bot[@]}" --endpoint "$endpoint"
else
  say 'Creating the bot'
  change provider register --namespace Microsoft.BotService --wait
  change bot create "${bot[@]}" --display-name Rookery --app-type SingleTenant --appid "$app_id" \
    --tenant-id "$tenant" --endpoint "$endpoint" --sku F0
fi
change bot msteams create "${bot[@]}"

say 'Granting admin consent'
if ! patiently change ad app permission admin-consent --id "$app_id"; then
  say "All else is done, and $env_file has the settings. A Global Administrator must now run:"
  say "  az ad app permission admin-consent --id $app_id"
  exit 1
fi
say "Done. $env_file has the settings. Next: rookery setup teams"
