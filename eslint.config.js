import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

const libs = ['rules', 'runtime', 'store', 'connectors'];
const mayImport = {
  schemas: [],
  rules: ['schemas'],
  runtime: ['schemas'],
  store: ['schemas', 'runtime'],
  connectors: ['schemas', 'runtime'],
  workflows: ['schemas', 'activities', 'rules'],
  activities: ['schemas', ...libs],
  api: ['schemas', ...libs, 'workflows'],
  worker: ['schemas', ...libs, 'workflows', 'activities'],
  cli: ['schemas', ...libs, 'workflows', 'activities', 'api', 'worker', 'simulator'],
  console: ['schemas'],
  simulator: [],
  tests: ['*'],
};

const sql = ['kysely', 'kysely/*', 'pg'];
const vendorSdks = [
  '@slack/*',
  'botbuilder',
  '@discordjs/*',
  'grammy',
  'botframework-*',
  '@microsoft/*',
  'openid-client',
  '@anthropic-ai/*',
  '@daytona/*',
  '@octokit/*',
];
const bannedPackages = {
  store: vendorSdks,
  connectors: sql,
  // These two drive the real SDKs and the real database in their tests.
  simulator: sql,
  tests: [],
};

const tests = ['**/*.test.ts', '**/test-support/**', 'tests/**'];
const nodeBuiltins = { group: ['node:*'], message: 'This code must stay free of I/O.' };
const typesOnly = (...group) => ({ group, allowTypeImports: true, message: 'Import types only.' });
const restrictImports = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': [
    'error',
    { paths: builtinModules, patterns: [nodeBuiltins, ...patterns] },
  ],
});

export default ts.config(
  { ignores: ['dist', '.nx', '.rookery-data', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    plugins: { '@nx': nx },
    rules: {
      'no-undef': 'off', // The compiler knows the globals better.
      eqeqeq: 'error',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@nx/enforce-module-boundaries': [
        'error',
        {
          checkDynamicDependenciesExceptions: ['@rookery/.*'],
          depConstraints: Object.entries(mayImport).map(([project, allowed]) => ({
            sourceTag: project,
            onlyDependOnLibsWithTags: allowed,
            bannedExternalImports: bannedPackages[project] ?? [...sql, ...vendorSdks],
          })),
        },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['libs/rules/**'],
    ignores: tests,
    rules: {
      ...restrictImports(typesOnly('@rookery/schemas', 'zod')),
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[property.name='now'][object.name=/^Date/]",
          message: 'Rules read no clock: take the time as an argument.',
        },
      ],
    },
  },
  {
    files: ['workflows/**'],
    ignores: tests,
    rules: restrictImports(typesOnly('@rookery/schemas', '@rookery/activities', 'zod')),
  },
  { files: tests, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
