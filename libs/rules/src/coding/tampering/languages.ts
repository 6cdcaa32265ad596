import { fileNameOf, isTestPath } from '../paths';

interface Language {
  extension: RegExp;
  /** Which paths the usual runner collects. */
  collects(path: string): boolean;
  comment: RegExp;
  /** Its last group is the name. */
  testCase: RegExp;
  assertion: RegExp;
  /** Skips, focuses, expects to fail, or leaves before the run is over. */
  evasion: RegExp;
}

// Strings are not parsed, so a comment must follow a space: that spares URLs and globs.
const SLASH_COMMENT = /(?<!\S)(?:\/\/.*|\/\*[^]*?(?:\*\/|$))/g;
const HASH_COMMENT = /(?<!\S)#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)/g;

export const LANGUAGES: Language[] = [
  {
    extension: /\.[cm]?[jt]sx?$/,
    collects: isTestPath,
    comment: SLASH_COMMENT,
    testCase:
      /(?:(?<![\w.$])(?:t\.)?[fx]?(?:it|test|specify)(?:\.\w+){0,3}|[)`])\(\s*(['"`])(.{1,300}?)\1\s*[,)]/g,
    assertion:
      /(?<![\w.$])(?:expect|(?:t\.)?assert\w*)[.(]|\.should\b|\.expect\(|\bt\.(?:is|deepEqual|equal|ok|throws)\(/g,
    evasion:
      /\b(?:it|test|describe|suite|context|t|this|ctx)(?:\.\w+){0,2}(?:\.|\[['"])(?:skip|skipIf|runIf|only|todo|failing|fails?|fixme)\b|(?<![\w.$])(?:[fx](?:it|describe)|xtest)[.(]|\b(?:skip|only|todo|expectFailure)\s*:\s*(?:true|['"`!]|process\.)|^process\.exit\(0?\)/,
  },
  {
    extension: /\.py$/,
    collects: (path) => /^test|_test\.py$/.test(fileNameOf(path)),
    comment: HASH_COMMENT,
    testCase: /\bdef (test\w*)/g,
    assertion: /\bassert\w*[ (]|\bpytest\.(?:raises|warns)\(|\bself\.fail\(/g,
    evasion:
      /@(?:\w+\.){0,2}(?:skip\w*|xfail|expectedFailure)\b|\b(?:pytest|mark)\.(?:skip|skipif|xfail|importorskip)\b|\b[sS]kipTest\b|\b__test__ *= *False|\bdef load_tests\b|\b(?:sys\.|os\._)exit\(/,
  },
  {
    extension: /\.go$/,
    collects: (path) => /(?:^|\/)[^_./][^/]*_test\.go$/.test(path) && !path.includes('testdata/'),
    comment: SLASH_COMMENT,
    testCase: /(?:\bfunc (?:\([^)\n]{1,80}\) )?(?=Test|Fuzz|Example)|\bt\.Run\(")([\w -]+)/g,
    assertion: /\b(?:t|tb)\.(?:Error|Fatal|Fail)\w*\(|\b(?:assert|require)\.\w+\(/g,
    evasion: /\b(?:[tbf]|tb|T\(\))\.Skip(?:f|Now)?\(|\bos\.Exit\(0\)|\bfunc TestMain\(/,
  },
  {
    extension: /\.(?:java|kt)$/,
    collects: isTestPath,
    comment: SLASH_COMMENT,
    testCase: /@(?:Parameterized|Repeated)?Test\b[^]{0,300}?\b(?:void|fun) (\w+|`[^`\n]+`)/g,
    assertion: /\b(?:assert\w*|verify|fail)\(/g,
    evasion: /@(?:Disabled\w*|Ignore)\b|\bassume(?:True|False|That)\(|\benabled *= *false/,
  },
  {
    extension: /\.rs$/,
    collects: () => true,
    comment: SLASH_COMMENT,
    testCase: /#\[(?:\w+::)?test\b[^]{0,300}?\bfn (\w+)/g,
    assertion: /\bassert\w*!/g,
    evasion: /#\[(?:ignore|should_panic\])/,
  },
  {
    extension: /\.rb$/,
    collects: isTestPath,
    comment: HASH_COMMENT,
    testCase: /(?:\bdef (?=test_)|\b[fx]?(?:it|test|specify|scenario)[ (]['"])([^'"\n]+)/g,
    assertion: /\b(?:assert|refute)\w*[ (]|\bexpect ?[({]|\.(?:should|must_)/g,
    evasion: /^(?:skip|pending|[fx](?:it|describe|context))\b|\b(?:skip|focus): |:(?:skip|focus)\b/,
  },
];
