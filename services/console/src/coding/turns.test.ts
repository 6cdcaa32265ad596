import { gistOf, type ToolCall, type ToolResult, turnsOf } from './turns';

const call = (id: string, input = {}): ToolCall => ({
  type: 'tool-call',
  id,
  tool: 'shell',
  input,
});
const result = (id: string, output: string): ToolResult => ({
  type: 'tool-result',
  id,
  output,
  isError: false,
});

test('a result joins the latest call with its id, and one with no call stands alone', () => {
  const turns = turnsOf([
    { position: 0, parts: [{ type: 'thinking', text: ' ' }, call('a'), call('b')] },
    { position: 1, parts: [result('b', 'second'), result('a', 'first')] },
    { position: 2, parts: [call('a'), result('c', 'stray')] },
  ]);
  expect(turns.map(({ key, part, result }) => [key, part.type, result?.output])).toEqual([
    ['0.1', 'tool-call', 'first'],
    ['0.2', 'tool-call', 'second'],
    ['2.0', 'tool-call', undefined],
    ['2.1', 'tool-result', undefined],
  ]);
});

test('a call is summed up by its main argument, whatever the model sent', () => {
  expect(gistOf(call('a', { path: 'src', pattern: 'login' }))).toBe('login');
  expect(gistOf(call('a', { command: 7, other: 'this' }))).toBe('this');
  expect(gistOf(call('a'))).toBe('');
});
