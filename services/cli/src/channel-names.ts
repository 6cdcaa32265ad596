export function isCalled(channel: { channel: string; name: string }, name: string): boolean {
  return [channel.channel, channel.name].some((each) => handleOf(each) === handleOf(name));
}

/** "#Dev" and "dev" are one channel. */
export function handleOf(name: string): string {
  return name.normalize().trim().replace(/^#/, '').toLowerCase();
}
