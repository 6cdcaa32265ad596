import { InputError } from '@rookery/runtime/errors';
import type { AgentName } from '@rookery/schemas';
import type { CallOf, fleetRoutes, Routes } from '@rookery/schemas/api';
import { type RemoteOptions, withApi } from '../remote/connect';
import { formatTable, harmless, localTime, oneLine, printJson } from '../remote/terminal';

type Direction = Exclude<keyof typeof fleetRoutes, `list${string}` | `get${string}`>;
type PlaceOptions = RemoteOptions & { repo?: string; dir?: string };

export function direct<Name extends Direction>(
  name: Name,
  call: CallOf<Routes[Name]> & object,
  options: RemoteOptions,
): Promise<void> {
  return withApi(options, async (api) => {
    const outcome = (await api.call(name, call)) as { message: string };
    if (options.json) printJson(outcome);
    else console.log(oneLine(outcome.message));
  });
}

export function create(
  text: string,
  options: PlaceOptions & { interactive?: boolean; name?: string; agent?: AgentName },
): Promise<void> {
  const { repo: repository, dir: directory, name, agent } = options;
  const mode = options.interactive ? 'interactive' : 'headless';
  return direct(
    'createAgent',
    { body: { text, mode, name, repository, directory, agent } },
    options,
  );
}

export function move(name: string, options: PlaceOptions): Promise<void> {
  const { repo: repository, dir: directory } = options;
  if (!repository && !directory)
    throw new InputError('Say where to, with --repo or --dir. "--dir ." is the whole repository.');
  return direct('moveAgent', { params: { name }, body: { repository, directory } }, options);
}

export function answer(
  action: 'allow' | 'deny' | 'answer',
  number: number,
  text: string | undefined,
  options: RemoteOptions,
): Promise<void> {
  return direct('answerAttention', { params: { number }, body: { action, text } }, options);
}

export function list(options: RemoteOptions): Promise<void> {
  return withApi(options, async (api) => {
    const { items } = await api.call('listAgents', {});
    if (options.json) return printJson({ items });
    if (items.length === 0) return console.log('No agents.');
    console.log(
      formatTable(items, {
        name: ({ name }) => name,
        task: ({ task }) => task,
        kind: ({ job, mode }) => (job === 'fleet' ? mode : job),
        in: ({ repository, directory }) => [repository, directory].filter(Boolean).join('/'),
        health: ({ health }) => health,
        claims: ({ claims }) => claims.length,
        now: ({ detail }) => detail,
      }),
    );
  });
}

export function queue(options: RemoteOptions): Promise<void> {
  return withApi(options, async (api) => {
    const { items } = await api.call('listAttention', {});
    if (options.json) return printJson({ items });
    const [next, ...rest] = items;
    if (!next) return console.log('No agent is waiting for an answer.');
    const { number, agent, repository, kind, text } = next;
    const [asks, how] =
      kind === 'question'
        ? ['asks', `rookery fleet answer ${number} TEXT`]
        : ['asks to run', `rookery fleet allow ${number}, or rookery fleet deny ${number}`];
    const quoted = harmless(text).replace(/^/gm, '  │ ');
    console.log(`${oneLine(`${agent}, in ${repository}, ${asks}:`)}\n${quoted}\nReply with ${how}`);
    if (rest.length > 0) console.log(`After this one: ${rest.length} more.`);
  });
}

export function shared(options: RemoteOptions): Promise<void> {
  return withApi(options, async (api) => {
    const { crews, context } = await api.call('getSharedKnowledge', {});
    if (options.json) return printJson({ crews, context });
    for (const { repository, branch, board } of crews) {
      console.log(oneLine(`The agents in ${repository} commit to ${branch}.`));
      for (const { at, by, kind, text } of board)
        console.log(`  ${localTime(at)}  ${oneLine(`${by} (${kind}): ${text}`)}`);
    }
    if (context.length === 0) return console.log('People have added no context.');
    console.log(
      formatTable(context, {
        '#': ({ number }) => number,
        repository: ({ repository }) => repository,
        'added by': ({ by }) => by,
        context: ({ url, text }) => url ?? text,
      }),
    );
  });
}
