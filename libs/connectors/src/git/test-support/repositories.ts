import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Workspaces, type Workspace } from '../index';

type Files = Record<string, string | Buffer>;

export const details = {
  message: 'fix: greet properly',
  author: { name: 'Rookery', email: 'rookery@co.test' },
  at: Date.UTC(2026, 0, 1),
};

export function git(cwd: string, ...args: string[]): string {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const identity = ['-c', 'user.name=Max', '-c', 'user.email=max@co.test'];
  const options = { cwd, env, encoding: 'utf8', stdio: 'pipe' } as const;
  return execFileSync('git', [...identity, ...args], options).trim();
}

export function write(dir: string, files: Files, mode?: number): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content, { mode });
  }
}

/** Someone's checkout, and a place for workspaces made from it. */
export class Scene {
  readonly folder = mkdtempSync(join(tmpdir(), 'git-'));
  readonly source = join(this.folder, 'my source');
  readonly root = join(this.folder, 'root');
  readonly remote = { url: this.source };
  readonly workspaces = new Workspaces(this.root);

  constructor() {
    git(this.folder, 'init', '--template=', '--initial-branch=main', this.source);
  }

  commit(files: Files): string {
    write(this.source, files);
    git(this.source, 'add', '--all', '--force');
    git(this.source, 'commit', '--allow-empty', '--message=Work');
    return git(this.source, 'rev-parse', 'HEAD');
  }

  workspace(files: Files): Promise<Workspace> {
    return this.workspaces.create('task', this.remote, this.commit(files));
  }

  /** As another worker, with a disk of its own, would see things. */
  elsewhere(): Workspaces {
    return new Workspaces(mkdtempSync(join(this.folder, 'elsewhere-')));
  }

  close(): void {
    rmSync(this.folder, { recursive: true });
  }
}
