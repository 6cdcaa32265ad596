import { AnalyticsSchedule } from '@rookery/cli/stack';
import { addDays, weekOf } from '@rookery/rules/analytics';
import { type Call, cast, type Person, type Simulator } from '@rookery/simulator';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Courier } from '../../courier';
import type { Dice } from '../../dice';
import { failedInDoubt, POSTS, says, tookEffect } from '../../witness';
import { generalChannel, isPrivateTo, mention, type Place, PLATFORMS, Transcript } from '../chat';
import { type Evidence, type Job, type Scene, serial } from '../job';
import { checkReport, type SeenReport } from './check';

const { ada } = cast.people;
/** The smallest team that is reported on. */
const MEMBERS = 10;
const TITLE = 'Weekly report: ';
/** The first morning of a week whose report is due, whatever today is. */
const MONDAY = Date.parse(
  `${weekOf(addDays(new Date().toISOString().slice(0, 10), -16)).from}T09:00Z`,
);

/** A team that turns analytics on, and in which each member asks one question in vain. */
interface Crew {
  name: string;
  owner: Person;
  /** With the time of their question, in the order of delivery. */
  askers: { from: Person; at: number }[];
  place: Place;
  thread?: string;
}

export const reports: Job = {
  name: 'reports',
  share: 0.01,
  targets: [
    { kind: 'effect', operation: POSTS, when: (call) => says(call, TITLE), rare: true },
    { kind: 'effect', operation: 'mail.send', rare: true },
  ],

  create(scene, requests) {
    const { simulator, witness, cluster } = scene;
    const crews = requests.map((dice, index) => drawCrew(simulator, dice, index));
    const schedule = new AnalyticsSchedule(cluster);
    let stillTalking = crews.length;
    let dueAt = Infinity;

    return {
      policy: {
        admins: [ada.email],
        analytics: {
          teams: crews.map(({ name, owner }) => ({
            name,
            owners: [owner.email],
            reports: ['weekly'],
          })),
          reportModel: 'claude-sonnet-5-5',
        },
      },
      async prepare(courier) {
        await schedule.pause();
        const place = generalChannel('slack', cast.teams.design);
        const accepted = witness.next(place.channel);
        await mention(simulator, courier, place, ada, 'analytics accept terms');
        await accepted;
      },
      async drive(index, courier) {
        const crew = crews[index]!;
        const reported = witness.next(TITLE + crew.name);
        await talk(scene, crew, courier);
        // A run scores every team's past days for good, so it waits for the last team's chat.
        if (--stillTalking === 0) {
          // The chat is backdated past the six days for which a repeat is known. A copy that came
          // after the run had erased those records would be weeks late, and not seconds.
          await Promise.allSettled(courier.depot.copies);
          dueAt = Date.now();
          await Promise.all([runUntilItWorks(schedule), runUntilItWorks(schedule)]);
        }
        await reported;
      },
      judge(crashes) {
        const transcript = new Transcript(simulator);
        return crews
          .map((crew) => observe(scene, transcript, crew, dueAt))
          .map((seen) => ({ seen, findings: checkReport(seen, crashes) }));
      },
    };
  },
};

function drawCrew({ directory }: Simulator, dice: Dice, index: number): Crew {
  const name = `Crew${serial(index)}`;
  const person = (part: string | number): Person =>
    directory.addPerson({
      name: `${name} ${part}`,
      email: `${name.toLowerCase()}.${part}@${cast.domain}`,
    });
  const members = Array.from({ length: MEMBERS }, (_, number) => person(number));
  const { team, slackId, teamsId } = directory.addChannel({ name: name.toLowerCase(), members });
  const platform = dice.pick(PLATFORMS);
  return {
    name,
    owner: person('owner'),
    askers: dice.shuffled(members.map((from, turn) => ({ from, at: MONDAY + turn * 2_400_000 }))),
    place: { platform, team, channel: platform === 'slack' ? slackId : teamsId },
  };
}

async function talk({ simulator, witness }: Scene, crew: Crew, courier: Courier): Promise<void> {
  const { platform, channel } = crew.place;
  const enabled = witness.next(channel, 'Analytics is on');
  crew.thread = await mention(simulator, courier, crew.place, ada, `analytics enable ${crew.name}`);
  await enabled;
  const text = 'Can anyone tell me where the logs are?';
  await Promise.all(
    crew.askers.map((asker) =>
      courier.deliver(simulator[platform].post({ ...asker, channel, text })),
    ),
  );
}

/** Stands for the hours going by: a run that fails is followed by another. */
async function runUntilItWorks(schedule: AnalyticsSchedule): Promise<void> {
  while (
    !(await schedule.run().then(
      () => true,
      () => false,
    ))
  )
    await sleep(2000);
}

function observe(
  { simulator, witness }: Evidence,
  transcript: Transcript,
  crew: Crew,
  owedSince: number,
): SeenReport {
  const { name, owner, place, thread } = crew;
  const sends = witness.calls.filter((call) => says(call, TITLE + name));
  const isMail = ({ operation }: Call): boolean => operation === 'mail.send';
  const chat = transcript.privatelyTo(owner).map(({ plainText }) => plainText);
  const mail = simulator.mail.received
    .filter(({ to }) => to.includes(owner.email))
    .map(({ text }) => text);
  const toOwner = (call: Call): boolean =>
    isMail(call) ? String(call.request.body.to) === owner.email : isPrivateTo(call, owner);
  const inDoubt = sends.filter(toOwner).filter(failedInDoubt);
  return {
    team: name,
    questions: crew.askers.length,
    announcements: transcript.in(place).filter((said) => !said.thread).length,
    replies: transcript.replies(place, thread).length,
    chat: { copies: chat.length, failedInDoubt: inDoubt.some((call) => !isMail(call)), owedSince },
    mail: { copies: mail.length, failedInDoubt: inDoubt.some(isMail), owedSince },
    texts: [...chat, ...mail],
    strays: sends.filter((call) => tookEffect(call) && !toOwner(call)).length,
  };
}
