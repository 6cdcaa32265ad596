import { measureAnalyze } from './figures/analyze';
import { measureApprovals } from './figures/approvals';
import { measureBacklog } from './figures/backlog';
import { measureIngest } from './figures/ingest';
import { measureLatency } from './figures/latency';
import { measureRefusals } from './figures/refusals';
import { measureStartUp } from './figures/start-up';
import { measureLargeMessages, measureLongTasks } from './figures/tenfold';
import { withRig } from './rig';

const ROUNDS = 3;
const CHANNELS = 8;

const say = (progress: string) => console.error(`${Math.round(process.uptime())} s: ${progress}…`);

/** Each part has a stack of its own, so that none inherits another's store. */
export const parts = {
  ratios: () =>
    withRig(async (rig) => {
      say('Approvals a second');
      const { approvals, historyEvents } = await measureApprovals(rig, ROUNDS);
      say('Messages a second');
      const ingest = await measureIngest(rig, ROUNDS, CHANNELS);
      say('Time to the acknowledgement and the card');
      const { ack, card } = await measureLatency(rig, ROUNDS);
      return {
        ratios: {
          ack: ack.ratio,
          card: card.ratio,
          approvals: approvals.ratio,
          ingest: ingest.ratio,
        },
        medians: { ackMs: ack, cardMs: card, approvalsASecond: approvals, messagesASecond: ingest },
        historyEvents,
      };
    }),

  backlog: () => withRig((rig) => measureBacklog(rig, say)),

  sizes: () =>
    withRig(async (rig) => {
      say('Large messages and long tasks');
      const membership = await measureLargeMessages(rig);
      const { turns, overheadMs } = await measureLongTasks(rig);
      say('Messages a second, each sender in a channel of its own');
      const scattered = await measureIngest(rig, ROUNDS, 32);
      return { tenfold: { membership, coding: turns }, agentOverheadMs: overheadMs, scattered };
    }),

  async analyze() {
    say('rookery analyze');
    const [usual, tenfold] = [await measureAnalyze(100_000), await measureAnalyze(1_000_000)];
    return { analyze: { usual, tenfold } };
  },

  async start() {
    say('npm start');
    return { startUp: await measureStartUp() };
  },

  async refusals() {
    say('Inputs past their limits');
    return { refusals: await measureRefusals() };
  },
};

export type PartName = keyof typeof parts;
type Of<Name extends PartName> = Awaited<ReturnType<(typeof parts)[Name]>>;
export type Figures = Partial<
  Of<'ratios'> & Of<'backlog'> & Of<'sizes'> & Of<'analyze'> & Of<'start'> & Of<'refusals'>
>;
