import { InputError } from '@rookery/runtime/errors';
import type { ExportFile } from './files';
import { readJsonArray } from './json-values';
import { readSlackMessage, SLACKBOT, type SlackUser } from './slack-message';
import { idOf, isFields, listOf, Skip } from './source';
import type { Entry, Fields, ReadContext, Source } from './source';

interface Channel {
  name: string;
  members: string[];
  days: ExportFile[];
}

/** `root` is the folder that holds channels.json: empty, or ending in a slash. */
export async function openSlack(
  files: ExportFile[],
  root: string,
  context: ReadContext,
): Promise<Source> {
  const named = (...names: string[]) =>
    files.filter((file) => names.some((name) => file.name === root + name));
  const userLists = named('users.json', 'org_users.json');
  if (userLists.length === 0) context.note('There is no users.json, so nobody counts as a member.');
  const users = await readUsers(userLists);

  const byFolder = Map.groupBy(files, ({ name }) => name.slice(0, name.lastIndexOf('/') + 1));
  byFolder.delete(root);
  const channels: Channel[] = [];
  // Only listed channels are opened, which keeps out all that dms.json and mpims.json describe.
  for await (const listed of objectsIn(named('channels.json', 'groups.json'))) {
    const name = idOf(listed.name);
    if (!name || listed.is_im || listed.is_mpim || name.startsWith('mpdm-')) continue;
    const days = byFolder.get(`${root}${name}/`);
    byFolder.delete(`${root}${name}/`);
    const members = listOf(listed.members).flatMap((member) => idOf(member) ?? []);
    days?.sort((a, b) => a.name.localeCompare(b.name));
    if (days) channels.push({ name, members, days });
  }
  if (byFolder.size > 0) {
    context.note(
      `Folders left unread: ${byFolder.size}. They hold direct or group messages, or are named in neither channels.json nor groups.json.`,
    );
  }
  const privateChannels = new Set<string>();
  for await (const { name } of objectsIn(named('groups.json')))
    privateChannels.add(idOf(name) ?? '');
  return {
    format: 'slack',
    privateChannels,
    members: membersOf(channels, users),
    entries: () => readChannels(channels, users, context),
  };
}

/** The floor rests on these lists, so a damaged one stops the import. */
async function* objectsIn(lists: ExportFile[]): AsyncGenerator<Fields> {
  for (const file of lists) {
    for await (const { value, where } of readJsonArray(file)) {
      if (value instanceof Skip) throw new InputError(`Cannot read ${where}: ${value.reason}.`);
      if (isFields(value)) yield value;
    }
  }
}

async function readUsers(lists: ExportFile[]): Promise<Map<string, SlackUser>> {
  const users = new Map<string, SlackUser>();
  for await (const user of objectsIn(lists)) {
    const id = idOf(user.id);
    const bot = Boolean(user.is_bot || user.is_app_user) || id === SLACKBOT;
    if (id) users.set(id, { name: idOf(user.name), bot, deactivated: Boolean(user.deleted) });
  }
  return users;
}

/** A large workspace must not lift one small channel over the floor, so channels' lists decide. */
function membersOf(channels: Channel[], users: Map<string, SlackUser>): Set<string> {
  const listed = new Set(channels.flatMap(({ members }) => members));
  const people = [...users].filter(([, user]) => !user.bot && !user.deactivated).map(([id]) => id);
  return new Set(people.filter((id) => listed.size === 0 || listed.has(id)));
}

async function* readChannels(
  channels: Channel[],
  users: Map<string, SlackUser>,
  context: ReadContext,
): AsyncGenerator<Entry> {
  const total = channels.flatMap(({ days }) => days).reduce((sum, { size }) => sum + size, 0);
  const timeOf = ({ content }: Entry) => (content instanceof Skip ? 0 : content.time);
  let done = 0;
  for (const { name, days } of channels) {
    for (const file of days) {
      const entries: Entry[] = [];
      for await (const { value, where } of readJsonArray(file)) {
        entries.push({ where, content: readSlackMessage(value, name, users) });
      }
      yield* entries.sort((a, b) => timeOf(a) - timeOf(b));
      context.progress((done += file.size) / (total || 1));
    }
  }
}
