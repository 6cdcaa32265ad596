import { eventually } from '@rookery/cli/stack';
import { cast, type Steps, tool } from '@rookery/simulator';
import { percentile } from '../harness';
import type { Rig } from '../rig';
import { secondsFor, send } from '../rig/load';
import { rounded } from './comparison';

const REPEATS = 3;

export interface Tenfold {
  usualSeconds: number;
  tenfoldSeconds: number;
}

/** A message that names 5 people, and one that names 50: until the last card. */
export function measureLargeMessages({ desk, organisation, stack, settled }: Rig) {
  return atBothSizes(5, async (people) => {
    const asks = organisation.asksForNextTeam(people);
    const [webhook] = await desk.mentions([asks]);
    const seconds = await secondsFor(async () => {
      await send(stack.apiUrl, webhook!);
      await desk.untilAll(asks, 'cardAt');
    });
    await settled();
    return seconds;
  });
}

/**
 * The scripted model answers at once, and its tool does next to nothing. So what a longer task
 * adds is Rookery's own work, and the simulator's.
 */
export async function measureLongTasks(rig: Rig) {
  const edit = (n: number) => ({ tools: [tool.shell(`echo ${n} > count.txt`)] });
  const done = { text: 'Done.' };
  const turns = await atBothSizes(20, (length) =>
    runTask(rig, 'steps1x', { 'step-0': [...Array.from({ length }, (_, n) => edit(n)), done] }),
  );
  const steps = await atBothSizes(1, (length) => {
    const scripts = Array.from({ length }, (_, n) => [`step-${n}`, [edit(n), done]]);
    return runTask(rig, `steps${length}x`, Object.fromEntries(scripts));
  });
  const msForEach = ({ usualSeconds, tenfoldSeconds }: Tenfold, added: number) =>
    rounded((1000 * (tenfoldSeconds - usualSeconds)) / added);
  return { turns, overheadMs: { turn: msForEach(turns, 180), step: msForEach(steps, 9) } };
}

let tasks = 0;

/** From the mention to the pull request. */
async function runTask({ stack, settled }: Rig, blueprint: string, steps: Steps): Promise<number> {
  const { anthropic, slack, github } = stack.simulator;
  const slug = `case-${++tasks}-of-the-bench`;
  anthropic.script({ match: slug, slug, steps });
  const text = `fix the counter in api, ${blueprint} ${slug}`;
  const hasPull = () => github.pulls('api').some(({ head }) => head.endsWith(slug));
  const seconds = await secondsFor(async () => {
    await slack.mention({ from: cast.people.ada, channel: cast.slack.adminChannel, text });
    await eventually(`the pull request for ${slug}`, hasPull, 300_000);
  });
  await settled();
  return seconds;
}

async function atBothSizes(usual: number, time: (size: number) => Promise<number>) {
  const medianAt = async (size: number) => {
    const samples = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) samples.push(await time(size));
    return percentile(samples, 50);
  };
  return { usualSeconds: await medianAt(usual), tenfoldSeconds: await medianAt(10 * usual) };
}
