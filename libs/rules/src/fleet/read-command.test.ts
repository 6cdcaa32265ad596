import fc from 'fast-check';
import { readFleetCommand } from './read-command';

const read = (text: string) => readFleetCommand({ platform: 'slack', text: `<@UBOT> ${text}` });

test.each<[string, object]>([
  ['Agents', { action: 'list' }],
  ['agent  QUEUE.', { action: 'queue' }],
  [
    'agent start: fix a.js\nand b.js',
    { action: 'create', mode: 'headless', text: 'fix a.js\nand b.js' },
  ],
  [
    'Agent start Interactive named pal in api/src/auth: look: here',
    {
      mode: 'interactive',
      name: 'pal',
      repository: 'api',
      directory: 'src/auth',
      text: 'look: here',
    },
  ],
  ['agent message @swift-fox: add ann@co.test', { name: 'swift-fox', text: 'add ann@co.test' }],
  ['@swift-fox keep it short', { action: 'message', name: 'swift-fox', text: 'keep it short' }],
  ['agent kill swift-fox!', { action: 'kill', name: 'swift-fox' }],
  ['agent rename a to b', { name: 'a', to: 'b' }],
  ['agent move pal to web.', { action: 'move', repository: 'web', directory: undefined }],
  ['agent allow #3', { action: 'allow', number: 3 }],
  ['agent deny 3 too risky', { action: 'deny', number: 3, text: 'too risky' }],
  [
    'agent page api <https://docs.co.test/a?b=1&amp;c>',
    { content: 'https://docs.co.test/a?b=1&c' },
  ],
])('%j', (text, command) => expect(read(text)).toMatchObject({ intent: 'fleet', command }));

test.each([
  'agent help',
  'agent allow 3 if it is safe',
  'agent allow 3?',
  'agent kill',
  'agent kill a b',
])('%j gets the usage', (text) => expect(read(text)).toMatchObject({ intent: 'unclear' }));

test.each(['fix the agent list in api', 'agent startup is slow in api', 'add ann@co.test'])(
  '%j is left to the other jobs',
  (text) => expect(read(text)).toBeUndefined(),
);

test('any text gets an answer', () => {
  const words = fc.oneof(fc.constantFrom('start', 'in', ':', 'move', 'to', '3'), fc.string());
  fc.assert(
    fc.property(fc.array(words), (parts) => void read(`agent ${parts.join(' ')}`)),
    { seed: 20261224, numRuns: 300 },
  );
});
