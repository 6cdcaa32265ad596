import { csvRow } from './csv';

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['＝1', "'＝1"],
  ['  =1', `"'  =1"`],
  ['\t=1', `"\t'=1"`],
  ['a\r\n=1', `"a\r\n'=1"`],
  ['a;=1', `"a;'=1"`],
  ['a",=1', '"a"",=1"'],
  ['ann-lee@co.test', 'ann-lee@co.test'],
])('%j is written as %j', (cell, written) => {
  expect(csvRow([cell, null, 7])).toBe(`${written},,7\r\n`);
});
