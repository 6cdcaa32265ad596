import { eventually } from '@rookery/cli/stack';
import { planScript, type Simulator, tick, tool } from '@rookery/simulator';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const PLAN = '.rookery/plan_1.md';

/** Tasks with one criterion each. The titles must be new to the scripted model. */
export function planOf(...titles: string[]) {
  const task = (title: string, index: number) =>
    `### TASK-00${index + 1}: ${title}\n- [ ] ${title} holds\n`;
  return titles.map(task).join('\n');
}

/** Has the model do a task of `planOf`, after these calls. Appending shows work that was done twice. */
export function scriptTask(
  { anthropic }: Pick<Simulator, 'anthropic'>,
  title: string,
  { first = [] as ReturnType<typeof tool.shell>[], file = PLAN } = {},
) {
  const work = [
    tool.shell(`echo '${title}' >> done.txt`),
    tick(file, `${title} holds`),
    tool.write('COMMIT.md', `feat: ${title}\n\nCo-Authored-By: A Model <model@co.test>\n`),
  ];
  const implement = [{ tools: [...first, ...work] }, { text: 'Done.' }];
  anthropic.script(planScript(title, { implement }));
}

/** A folder for one file of tests, which holds their checkouts and gates. */
export function useScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'rookery-plans-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Holds an unconfined agent in a tool call until the test lets it go on. */
export function gateAt(path: string) {
  const wait = `for i in $(seq 3000); do [ -e '${path}' ] && break; sleep 0.1; done`;
  return {
    call: tool.shell(`touch '${path}.reached'; ${wait}`),
    reached: () => eventually(`the gate ${path}`, () => existsSync(`${path}.reached`), 180_000),
    open: () => writeFileSync(path, ''),
  };
}

/** Someone's checkout. */
export class Checkout {
  constructor(readonly root: string) {}

  static create(root: string, files: Record<string, string | Buffer>) {
    const checkout = new Checkout(root);
    checkout.write({ 'done.txt': '', ...files });
    checkout.git('init', '--quiet', '--initial-branch=main');
    checkout.git('config', 'user.name', 'Ann');
    checkout.git('config', 'user.email', 'ann@co.test');
    checkout.git('add', '.');
    checkout.git('commit', '--quiet', '--message=Start');
    return checkout;
  }

  git(...args: string[]) {
    return execFileSync('git', ['-C', this.root, ...args], { encoding: 'utf8' }).trimEnd();
  }

  write(files: Record<string, string | Buffer>) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      writeFileSync(join(this.root, path), content);
    }
  }

  read(path: string, encoding: BufferEncoding = 'utf8') {
    return readFileSync(join(this.root, path), encoding);
  }

  get subjects() {
    return this.git('log', '--format=%s').split('\n');
  }

  get status() {
    return this.git('status', '--short', '--branch');
  }
}
