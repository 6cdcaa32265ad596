import type { AnyClick, Answer, Envelope, FleetChoice, FleetCommand } from '@rookery/schemas';
import { upsertSearchAttributes } from '@temporalio/workflow';
import { whisper } from '../chat/activities';
import { follow } from '../coding/commands';
import { setbackFrom } from '../failures';
import { JOB, REQUEST, STATE } from '../search-attributes';
import { startOnce } from '../start-once';
import { decideFleetCommand } from './activities';
import { fleetAgent } from './fleet-agent';
import { wake } from './wake';

export async function directFleet(
  { key, place, sender }: Pick<Envelope, 'key' | 'place' | 'sender'>,
  command: FleetCommand,
): Promise<Answer> {
  const { lines, refusal, ...next } = await decideFleetCommand({ key, place, sender }, command);
  if (next.stop) await follow(next.stop);
  if (next.start) {
    const { number } = next.start;
    await startOnce(fleetAgent, next.start, { number }, [
      { key: JOB, value: 'fleet' },
      { key: STATE, value: 'running' },
      { key: REQUEST, value: number },
    ]);
  }
  if (next.wake) await wake(next.wake);
  return { lines, refusal };
}

/** A click on an agent's card. The card shows an answer that counts; any other is explained. */
export async function fleetAnswer(click: AnyClick & { choice: FleetChoice }): Promise<void> {
  const { verb: action, number } = click.choice;
  const { lines, refusal } = await directFleet(click, { action, number, text: click.note }).catch(
    (error: unknown): Answer => ({ lines: [[setbackFrom(error).message]], refusal: 'failed' }),
  );
  if (refusal) await whisper(click, lines);
  upsertSearchAttributes([{ key: STATE, value: refusal ?? 'answered' }]);
}
