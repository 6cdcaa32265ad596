import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(
  readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8'),
).compilerOptions;

const shared = {
  testEnvironment: 'node',
  extensionsToTreatAsEsm: ['.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.nx', '<rootDir>/.rookery-data'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([alias, [target]]) => [
      `^${alias.replace('*', '(.*)')}$`,
      `<rootDir>/${target.replace('*', '$1')}`,
    ]),
  ),
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true },
        },
      },
    ],
  },
};

// These need more than Node, npm and git: bubblewrap, Helm or pg_dump, say.
const needsTools = '**/*.tools.test.ts';
// So do these, and they take more time than CI has.
const long = '**/*.long.test.ts';

export default {
  testTimeout: 120_000,
  // A worker never frees a test file's modules, and a large process is slow to fork.
  workerIdleMemoryLimit: '400MB',
  testSequencer: '<rootDir>/tests/support/sequencer.js',
  projects: [
    {
      ...shared,
      displayName: 'unit',
      testMatch: [
        '<rootDir>/{schemas,libs,workflows,activities,services}/**/*.test.ts',
        `!${needsTools}`,
        `!${long}`,
      ],
    },
    {
      ...shared,
      displayName: 'system',
      testMatch: [
        '<rootDir>/tests/**/*.test.ts',
        '!**/tests/{browser,package}/**',
        `!${needsTools}`,
        `!${long}`,
      ],
    },
    { ...shared, displayName: 'tools', testMatch: [`<rootDir>/${needsTools}`] },
    { ...shared, displayName: 'long', testMatch: [`<rootDir>/${long}`] },
    { ...shared, displayName: 'package', testMatch: ['<rootDir>/tests/package/*.test.ts'] },
    {
      ...shared,
      displayName: 'browser',
      testMatch: ['<rootDir>/tests/browser/**/*.test.ts', `!${long}`],
    },
  ],
};
