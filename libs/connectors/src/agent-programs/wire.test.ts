import fc from 'fast-check';
import { claudeCode } from './claude-code';
import { complaintOf } from './complaint';
import { openCode } from './opencode';
import { answersIn, outfitIn, STAND_IN_PROMPT } from './wire';

const bash = { name: 'Bash', description: 'Runs it.', input_schema: { type: 'object' } };
const calls = ['a', 'b'].map((id) => ({ id, name: 'Bash', input: {} }));
const result = (id: string, content: unknown, more = {}) => ({
  type: 'tool_result',
  tool_use_id: id,
  content,
  ...more,
});
const after = (...content: object[]) => ({
  messages: [
    { role: 'user', content: [result('b', 'from an earlier turn')] },
    { role: 'assistant', content: [] },
    { role: 'user', content },
  ],
});

test("a program's outfit is its instructions and its own tools", () => {
  const request = {
    system: [{ type: 'text', text: 'Be brief.' }],
    messages: [{ role: 'user', content: `You are in /repo.\n${STAND_IN_PROMPT}` }],
  };
  const webSearch = { type: 'web_search_20250305', name: 'web_search' };
  expect(outfitIn({ ...request, tools: [bash, webSearch] })).toEqual({
    system: 'Be brief.\n\nYou are in /repo.',
    tools: [bash],
  });
  expect(outfitIn(request)).toBeUndefined();
});

test('answers come in the order of the calls, and only when all are there', () => {
  const picture = [{ type: 'image' }, { type: 'text', text: 'A logo.' }];
  const reminder = { type: 'text', text: 'Mind the list.' };
  expect(
    answersIn(after(result('b', picture), result('a', 'No.', { is_error: true }), reminder), calls),
  ).toEqual([
    { callId: 'a', output: 'No.', isError: true },
    { callId: 'b', output: '[image left out]\n\nA logo.\n\nMind the list.', isError: false },
  ]);
  expect(answersIn(after(result('a', 'Yes.')), calls)).toBeUndefined();
});

test('any text comes through as it is, and nothing else makes a reader throw', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), fc.jsonValue(), (text, junk) => {
      expect(answersIn(after(result('a', text), result('b', '')), calls)?.[0].output).toBe(text);
      expect(answersIn(after(result('a', junk)), calls)).toBeUndefined();
      expect(outfitIn({ tools: [junk], messages: [], system: junk })).toBeUndefined();
      const output = `${JSON.stringify(junk)}\n${text}`;
      expect(complaintOf(openCode, { output, exitCode: 1 })).toMatch(/^It ended with code 1/);
    }),
    { seed: 9, numRuns: 200 },
  );
});

test.each([
  [
    claudeCode,
    0,
    '{"type":"result","subtype":"success","is_error":true,"result":"API Error"}',
    'It ended with code 0: API Error',
  ],
  [
    claudeCode,
    1,
    '{"type":"result","is_error":true,"errors":["No turns."]}\r\n{"type":"system"}',
    'It ended with code 1: No turns.',
  ],
  [
    claudeCode,
    0,
    '{"type":"result","is_error":false,"result":"Done."}',
    'It ended with code 0, and gave no reason.',
  ],
  [
    openCode,
    0,
    'noise\n{"type":"error","error":{"data":{"message":"No model."}}}',
    'It ended with code 0: No model.',
  ],
  [
    openCode,
    null,
    'Out of memory\n{"type":"tool_use","part":{"text":"half a fi',
    'It was killed: Out of memory',
  ],
])('why a program ended is read from what it wrote (%#)', (program, exitCode, output, wanted) => {
  expect(complaintOf(program, { output, exitCode })).toBe(wanted);
});
