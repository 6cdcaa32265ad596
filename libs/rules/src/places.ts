import type { Place, Platform } from '@rookery/schemas';

const NAMES: Record<Platform, string> = {
  slack: 'Slack',
  teams: 'Teams',
  discord: 'Discord',
  telegram: 'Telegram',
  console: 'the console',
};

/** An outgoing webhook proves only that Teams sent it, and not who wrote. */
export function provesSender({ platform, responseOnly }: Place): boolean {
  return platform === 'console' || !responseOnly;
}

export function placeName(place: Place): string {
  if (!provesSender(place)) return 'a Teams outgoing webhook';
  return platformName(place);
}

export function platformName({ platform }: Place): string {
  return NAMES[platform];
}

/** These give no address and are open to anyone, so the policy's `accounts` say who is who. */
export function needsAccounts(platform: Platform): platform is 'discord' | 'telegram' {
  return platform === 'discord' || platform === 'telegram';
}

/** A task is steered and stopped in its thread, and a Telegram group has none to rely on. */
export function takesTasks({ platform }: Place): boolean {
  return platform !== 'telegram';
}
