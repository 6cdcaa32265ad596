import { readFileSync } from 'node:fs';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

test('the code in the page on adapters is the example, as it is compiled and tested', () => {
  const blocks = read('../../../../../docs/adapters.md').matchAll(/^```ts\n(.*?)^```$/gms);
  expect([...blocks].map(([, code]) => code)).toEqual([
    read('folder-tracker.ts'),
    read('folder-tracker.test.ts'),
  ]);
});
