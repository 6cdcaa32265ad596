import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isWithin } from './paths';
import { plant, scratchFolder } from './test-support/fixture';
import { findToolchains } from './toolchains';

test.each([
  {
    layout: 'pyenv',
    onPath: '.pyenv/shims',
    needed: ['.pyenv/shims/python3', '.pyenv/libexec/pyenv', '.pyenv/versions/3/bin/python3'],
    kept: ['.pyenv/.git/config', '.ssh/key'],
  },
  {
    layout: 'nvm',
    onPath: '.nvm/v24/bin',
    needed: ['.nvm/v24/bin/node', '.nvm/v24/lib/node_modules/npm/cli.js'],
    kept: ['.nvm/v24/etc/npmrc', '.npmrc'],
  },
  {
    layout: 'Go',
    onPath: 'sdk/go/bin',
    needed: ['sdk/go/bin/go', 'sdk/go/pkg/tool/compile', 'sdk/go/src/fmt/print.go'],
    kept: ['sdk/other'],
  },
  { layout: 'GOPATH', onPath: 'go/bin', needed: ['go/bin/lint'], kept: ['go/src/private.go'] },
  {
    layout: 'rustup',
    onPath: '.cargo/bin',
    needed: ['.cargo/bin/cargo', '.cargo/bin/rustup', '.rustup/toolchains/stable/bin/rustc'],
    kept: ['.cargo/credentials.toml'],
  },
  { layout: '~/bin', onPath: 'bin', needed: ['bin/tool'], kept: ['share/notes', '.netrc'] },
  {
    layout: '~/.local/bin',
    onPath: '.local/bin',
    needed: ['.local/bin/tool'],
    kept: ['.local/share/keyrings/login'],
  },
  { layout: 'the home folder itself', onPath: '.', needed: [], kept: ['tool', '.netrc'] },
])('opens no more than is needed of $layout', ({ onPath, needed, kept }) => {
  const home = scratchFolder();
  const files = [...needed, ...kept];
  for (const file of files) plant(join(home, file), '', 0o755);

  const { readable } = findToolchains(join(home, onPath), home);
  const isReadable = (file: string) => readable.some((path) => isWithin(join(home, file), path));
  expect(files.filter(isReadable)).toEqual(needed);
});

test('follows a link on the PATH to where the program is installed', () => {
  const home = scratchFolder();
  plant(join(home, 'venv/lib/tool.py'));
  mkdirSync(join(home, 'bin'));
  symlinkSync(plant(join(home, 'venv/bin/tool'), '', 0o755), join(home, 'bin/tool'));
  expect(findToolchains(join(home, 'bin'), home).readable).toContain(join(home, 'venv/lib'));
});

test('opens nothing for relative entries', () => {
  expect(findToolchains('.::libs')).toEqual(findToolchains(''));
});
