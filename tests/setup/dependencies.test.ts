import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { distDir } from '../support/build';

// A checkout hoists many more, so only an installed package would show the lack.
test('the build imports only packages that are its dependencies', () => {
  const { dependencies } = JSON.parse(readFileSync(join(distDir, '../package.json'), 'utf8'));
  const imported = readdirSync(distDir)
    .filter((name) => /^cli-.*\.js$/.test(name))
    .flatMap((name) => [
      ...readFileSync(join(distDir, name), 'utf8').matchAll(
        /(?:^(?:import(?: .* from)?|\} from) |\bimport\()"((?:@[\w-]+\/)?[\w-]+)(?:\/.*)?"[;)]/gm,
      ),
    ])
    .map(([, name]) => name!);
  expect(imported).toContain('commander');
  expect([...new Set(imported)].filter((name) => !(name in dependencies))).toEqual([]);
});
