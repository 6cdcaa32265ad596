import type { CodingPolicy, Place } from '@rookery/schemas';
import { findRepository, repositoriesMeant, withOrganisation } from './repositories';
import { aTask } from './test-support/task';

const { repository } = aTask();
const known = [
  { ...repository, aliases: ['backend'], channels: ['19:team'] },
  { ...repository, name: 'web', github: 'co-test/site', channels: ['C-WEB'] },
  { ...repository, name: 'docs', github: 'co-test/docs' },
];

test.each<[string, Partial<Place>, string]>([
  ['fix the login bug in api', {}, 'api'],
  ['fix it in the `Backend`', {}, 'api'],
  ['fix it in co-test/site', {}, 'web'],
  ['fix it in api', { channel: 'C-WEB' }, 'api'],
  ['update the docs', { channel: 'C-WEB' }, 'web'],
  ['update the docs', {}, 'docs'],
  ['fix it', { team: '19:team', channel: 'C-WEB' }, 'web'],
  ['fix it', { team: '19:team', channel: 'other' }, 'api'],
  ['move it from a file in api to web', {}, 'api web'],
  ['fix it in api-gateway', {}, 'api web docs'],
])('"%s", said in %j, means %s', (task, place, meant) => {
  const names = repositoriesMeant(known, task, place as Place).map(({ name }) => name);
  expect(names.join(' ')).toBe(meant);
});

test('a repository is found by any of its names, but not by a part of one', () => {
  const found = ['API', 'backend', 'Co-Test/site', 'site'].map(
    (name) => findRepository(known, name)?.name,
  );
  expect(found).toEqual(['api', 'api', 'web', undefined]);
});

describe('an organisation', () => {
  const listed = ['co-test/Site', 'co-test/backend', 'co-test/tools'];

  test('adds, with its commands, the repositories whose names are free', () => {
    const organisation = { name: 'co-test', test: 'make check' };
    expect(withOrganisation({ repositories: known, organisation } as CodingPolicy, listed)).toEqual(
      [
        ...known,
        { name: 'tools', github: 'co-test/tools', test: 'make check', aliases: [], channels: [] },
      ],
    );
  });

  test('that is not configured adds none', () => {
    expect(withOrganisation({ repositories: known } as CodingPolicy, listed)).toEqual(known);
  });
});
