import { createHash } from 'node:crypto';
import { isLoopback } from '../core/http';
import { escapeMarkup as text } from '../core/markup';
import { prefixes } from '../environment';
import { plainText } from './git-http';
import type { Pull, Pulls } from './pulls';
import { notFound, type Forge } from './rest';

const MAX_DIFF_LINES = 5000;

const STYLE = `
body { margin: 0; background: #f4f5f9; color: #1b1f33; font: 15px/1.55 system-ui, sans-serif }
header { padding: 10px 24px; background: #1b1f33; color: #c9cde0; font-size: 13px }
header strong { margin-right: 8px; color: #fff }
main { max-width: 920px; margin: 0 auto; padding: 28px 24px 64px }
h1 { margin: 2px 0 10px; font-size: 26px; line-height: 1.25; overflow-wrap: anywhere }
h1 span, .muted { color: #5c627a; font-weight: 400 }
p { margin: 0 }
code, pre { font: 12.5px/1.6 ui-monospace, monospace }
code { padding: 2px 6px; border-radius: 6px; background: #e2e6f5 }
.pill { margin-right: 4px; padding: 3px 11px; border-radius: 99px; background: #e2e6f5; font-size: 13px }
.open, .draft, .closed, .merged { color: #fff; font-weight: 600; text-transform: capitalize }
.open { background: #1a7f4b } .draft { background: #5c627a }
.closed { background: #c0342f } .merged { background: #7146c9 }
section { margin-top: 20px; border: 1px solid #d9dce8; border-radius: 12px; background: #fff; overflow: hidden }
h2 { margin: 0; padding: 9px 16px; border-bottom: 1px solid #d9dce8; background: #fafbfd; font-size: 13px }
.prose { padding: 16px; white-space: pre-wrap; overflow-wrap: anywhere }
pre { display: grid; margin: 0; overflow-x: auto }
pre span { padding: 0 16px }
.added { background: #e3f7ea } .removed { background: #fdeaea } .hunk { background: #edf1fd; color: #5c627a }
`;

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    `default-src 'none'; style-src 'sha256-${createHash('sha256').update(STYLE).digest('base64')}'; ` +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** Where a pull request's `html_url` leads. All that an author wrote is shown as text. */
export function servePullPage({ world, repositories }: Forge, pulls: Pulls): void {
  world.gateway.serve(prefixes.github, plainText, [
    {
      operation: 'github.viewPull',
      method: 'GET',
      path: '/:owner/:name/pull/:number',
      handle({ params, headers }) {
        const repository = repositories.find(`${params.owner}/${params.name}`);
        // The page needs no token, so a site that points its own name here must not read it.
        if (!repository || !isLoopback(`http://${headers.host}`)) throw notFound();
        const pull = pulls.view(repository, pulls.get(repository, Number(params.number)));
        const diff = repositories.git(repository).diff(pull.baseSha, pull.headSha);
        return { status: 200, headers: HEADERS, body: page(pull, diff) };
      },
    },
  ]);
}

function page(pull: Pull, diff: string): string {
  const state = pull.state === 'open' && pull.draft ? 'draft' : pull.state;
  const labels = pull.labels.map((label) => `<span class="pill">${text(label)}</span>`);
  const posts = [{ login: pull.author, body: pull.body || 'No description.' }, ...pull.comments];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text(pull.title)} (simulated)</title>
<style>${STYLE}</style>
<header><strong>Simulated GitHub</strong> This pull request exists only on this machine.</header>
<main>
<p class="muted">${text(pull.repo)}</p>
<h1>${text(pull.title)} <span>#${pull.number}</span></h1>
<p><span class="pill ${state}">${state}</span>
<code>${text(pull.head)}</code> into <code>${text(pull.base)}</code> ${labels.join(' ')}</p>
${posts.map(({ login, body }) => card(login, `<p class="prose">${text(body)}</p>`)).join('\n')}
${files(diff)}
</main>
</html>`;
}

function files(diff: string): string {
  const lines = diff.split('\n');
  const sections = `\n${lines.slice(0, MAX_DIFF_LINES).join('\n')}`.split('\ndiff --git ').slice(1);
  const cards = sections.map((section) => {
    const [names = '', ...rest] = section.split('\n').filter(Boolean);
    const firstHunk = rest.findIndex((line) => line.startsWith('@@'));
    const shown = rest.slice(Math.max(firstHunk, 0)).map(diffLine);
    return card(/ "?b\/(.*?)"?$/.exec(names)?.[1] ?? names, `<pre>${shown.join('')}</pre>`);
  });
  const cut = lines.length > MAX_DIFF_LINES ? '<p class="muted">The rest is not shown.</p>' : '';
  return cards.join('\n') + cut;
}

function diffLine(line: string): string {
  const kind = { '+': 'added', '-': 'removed', '@': 'hunk' }[line.charAt(0)] ?? 'context';
  return `<span class="${kind}">${text(line)}</span>`;
}

function card(heading: string, html: string): string {
  return `<section><h2>${text(heading)}</h2>${html}</section>`;
}
