import { listOf, TERMS } from '@rookery/rules';
import { InputError } from '@rookery/runtime';
import type { ChannelMode, Policy } from '@rookery/schemas';
import type { AdminAct, AnalyticsStore } from '@rookery/store';
import { randomUUID } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { handleOf, isCalled } from '../channel-names';
import { chooseDataDir, withStore } from '../stack/connection';
import { withRookery } from '../stack/local';

interface Options {
  dataDir?: string;
  admin?: string;
}

export function withAnalytics<T>(
  options: Options,
  use: (store: AnalyticsStore, policy: Policy) => Promise<T>,
): Promise<T> {
  return withRookery({ dataDir: chooseDataDir(options.dataDir) }, (environment) =>
    withStore(environment, ({ analytics }, { policy }) => use(analytics, policy)),
  );
}

export function status(options: Options & { json?: boolean }): Promise<void> {
  return withAnalytics(options, async (store) => {
    const channels = (await store.channels.list()).map(
      ({ platform, channel, name, team, mode, paused }) => ({
        platform,
        channel,
        name,
        team,
        mode,
        paused,
      }),
    );
    const deletions = await store.erasure.pending();
    if (options.json) return console.log(JSON.stringify({ channels, deletions }, null, 2));
    if (channels.length === 0) console.log('No channel is read.');
    for (const { platform, name, team, mode, paused } of channels) {
      console.log(`${team}: ${name} (${platform}), ${paused ? 'paused' : mode}`);
    }
    for (const deletion of deletions) console.log(deletionText(deletion));
  });
}

export async function terms(options: Options & { accept?: boolean }): Promise<void> {
  console.log(`Acceptable use of analytics, version ${TERMS.version}`);
  for (const clause of TERMS.clauses) console.log(`- ${clause}`);
  if (!options.accept) return;
  await withAnalytics(options, async (store, policy) => {
    const act = actOf(options, policy);
    await store.channels.acceptTerms(TERMS.version, act);
    console.log(`\nAccepted by ${act.admin}.`);
  });
}

export function enable(
  names: string[],
  options: Options & { team: string; mode: ChannelMode },
): Promise<void> {
  return withAnalytics(options, async (store, policy) => {
    const team = chooseTeam(options.team, policy.analytics?.teams.map(({ name }) => name) ?? []);
    if (!(await store.channels.hasAccepted(TERMS.version, actOf(options, policy).admin))) {
      throw new InputError('Accept the terms first: rookery analytics terms --accept');
    }
    if ((await store.channels.list()).some((each) => each.team === team && each.place)) {
      throw new InputError(
        `${team} is read live, and an export's authors cannot be matched to its members. Its live Slack channels can be imported as they are; give any other a team of its own.`,
      );
    }
    const { mode } = options;
    for (const name of names) {
      const choice = {
        platform: 'import',
        channel: handleOf(name),
        name,
        place: null,
        team,
        mode,
        refined: false,
      } as const;
      await store.channels.enable(choice, TERMS.version, actOf(options, policy));
      console.log(`${name} may be imported, for ${team}, in ${mode} mode.`);
    }
    console.log('Rookery cannot announce that in an export: tell the people who wrote it.');
  });
}

export function disable(names: string[], options: Options): Promise<void> {
  return withAnalytics(options, async (store, policy) => {
    const read = await store.channels.list();
    const channels = names.flatMap((name) => {
      const found = read.filter((each) => isCalled(each, name));
      if (found.length === 0) throw new InputError(`No channel called ${name} is being read.`);
      return found;
    });
    for (const channel of channels) {
      await store.channels.disable(channel, actOf(options, policy));
      console.log(`${channel.name} (${channel.platform}) is no longer read.`);
    }
  });
}

export function exportAll(options: Options): Promise<void> {
  return withAnalytics(options, async (store, policy) => {
    await pipeline(store.export(actOf(options, policy)), process.stdout, { end: false });
  });
}

export async function deleteTeams(
  names: string[],
  options: Options & { all?: boolean; cancel?: boolean },
): Promise<void> {
  if (names.length > 0 === Boolean(options.all))
    throw new InputError('Name the teams, or give --all.');
  await withAnalytics(options, async (store, policy) => {
    const known = new Set([
      ...(policy.analytics?.teams ?? []).map(({ name }) => name),
      ...(await store.erasure.storedTeams()),
    ]);
    for (const team of options.all ? known : names.map((name) => chooseTeam(name, [...known]))) {
      const act = actOf(options, policy);
      if (!options.cancel) console.log(deletionText(await store.erasure.request(team, act)));
      else if (await store.erasure.cancel(team, act)) console.log(`${team} is read again.`);
      else console.log(`${team} was not going to be deleted.`);
    }
  });
}

function deletionText({ team, dueAt }: { team: string; dueAt: Date }): string {
  return `${team} is paused, and its data will be deleted on ${dueAt.toISOString().slice(0, 10)} unless that is cancelled.`;
}

function chooseTeam(name: string, teams: string[]): string {
  const team = teams.find((each) => each.toLowerCase() === name.trim().toLowerCase());
  if (team) return team;
  const known =
    teams.length > 0 ? `The teams are ${listOf(teams)}.` : 'The policy has no analytics section.';
  throw new InputError(`There is no team ${name}. ${known}`);
}

/** Whoever can run this holds the database's password, so the name is a record and not a proof. */
function actOf({ admin: given }: Options, { admins }: Policy): AdminAct {
  const admin = given?.trim().toLowerCase() ?? (admins.length === 1 ? admins[0] : undefined);
  if (!admin || !admins.includes(admin)) {
    throw new InputError('Give --admin, with an address from "admins" in the policy.');
  }
  return { key: randomUUID(), at: Date.now(), admin };
}
