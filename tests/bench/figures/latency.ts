import type { Rig } from '../rig';
import { sendAtPace } from '../rig/load';
import { compareMedians, inTurns, type Side } from './comparison';

/** A pace that both keep up with, so that the times are not those of a queue. */
const PER_SECOND = 5;
const MESSAGES = 40;

/** Median milliseconds from a signed mention to its acknowledgement, and to its card. */
export async function measureLatency(rig: Rig, rounds: number) {
  const { desk, organisation } = rig;
  const results = await inTurns(rounds, async (side) => {
    const asks = organisation.nextAsks(MESSAGES);
    const origin = side === 'floor' ? rig.floorUrl : rig.stack.apiUrl;
    const sent = await sendAtPace(origin, await desk.mentions(asks), PER_SECOND);
    await desk.untilAll(asks, 'cardAt');
    await rig.settled();
    return sent.map(({ sentAt, ackMs }, index) => ({
      ack: ackMs,
      card: desk.seen(asks[index]!).cardAt! - sentAt,
    }));
  });
  const mediansOf = (key: 'ack' | 'card') => {
    const of = (side: Side) => results[side].flat().map((times) => times[key]);
    return compareMedians({ rookery: of('rookery'), floor: of('floor') });
  };
  return { ack: mediansOf('ack'), card: mediansOf('card') };
}
