import type { Command } from 'commander';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { program } from './program';

const root = join(import.meta.dirname, '../../../..');
const read = (path: string) => readFileSync(join(root, path), 'utf8');
const manual = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];
const FENCED = /^```(\w*)\n(.*?)^```$/gms;

function anchorsOf(page: string) {
  const headings = read(page)
    .replace(FENCED, '')
    .matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function isBroken(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(root, target))) return true;
  return anchor !== undefined && !anchorsOf(target).includes(anchor);
}

/** Each line of a shell block, and each span of code. */
function codeIn(page: string) {
  const text = read(page);
  const shell = [...text.matchAll(FENCED)].filter(([, language]) => language === 'sh');
  const spans = text.replace(FENCED, '').matchAll(/`([^`]+)`/g);
  return [
    ...shell.flatMap(([, , body]) => body.split('\n')),
    ...[...spans].map(([, code]) => code),
  ];
}

function isUnknown(code: string) {
  const [, script] = /^npm run (?:-s )?([\w:]+)/.exec(code) ?? [];
  if (script && !(script in JSON.parse(read('package.json')).scripts)) return true;
  const [, line] = /^(?:npm run -s rookery --|rookery) ([a-z][^#|>]*)/.exec(code) ?? [];
  const words = line?.replace(/"[^"]*"/g, '').split(/[\s[\]]+/) ?? [];
  let command: Command | undefined = program;
  while (command?.commands.length && /^[a-z]/.test(words[0] ?? '')) {
    const name = words.shift();
    command = command.commands.find((each) => each.name() === name);
  }
  const flags = ['--help', ...(command?.options.flatMap(({ long, short }) => [long, short]) ?? [])];
  return !command || words.some((word) => /^--?[a-z]/.test(word) && !flags.includes(word));
}

test.each(pages)('%s has no broken link, and names only commands and flags that exist', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
  expect(links.filter((link) => isBroken(page, link))).toEqual([]);
  expect(codeIn(page).filter(isUnknown)).toEqual([]);
});

test('the README leads to every page', () => {
  expect(manual.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
});

test('these checks can fail', () => {
  const wrong = ['rookery demos', 'rookery demo --jsonl', 'rookery setup irc', 'npm run absent'];
  expect(wrong.filter(isUnknown)).toEqual(wrong);
  const links = ['docs/absent.md', 'docs/api.md#absent', '#absent'];
  expect(links.filter((link) => isBroken('README.md', link))).toEqual(links);
});
