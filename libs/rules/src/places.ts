import type { Place } from '@rookery/schemas';

/** An outgoing webhook proves only that Teams sent it, and not who wrote. */
export function provesSender({ platform, responseOnly }: Place): boolean {
  return platform === 'console' || !responseOnly;
}

export function placeName(place: Place): string {
  if (!provesSender(place)) return 'a Teams outgoing webhook';
  return { slack: 'Slack', teams: 'Teams', console: 'the console' }[place.platform];
}
