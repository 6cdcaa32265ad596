import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { devNull } from 'node:os';

export const gitEnvironment = (): NodeJS.ProcessEnv => ({
  PATH: process.env.PATH,
  LC_ALL: 'C',
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: '1',
});

export interface Commit {
  sha: string;
  message: string;
  author: { name: string; email: string };
}

interface NewCommit {
  branch: string;
  parents: string[];
  message: string;
  /** `null` deletes. Text that starts with `#!` is made executable. */
  files?: Record<string, string | null>;
  /** Replaces the first parent's tree. */
  tree?: string;
}

const COLLEAGUE = 'Max Becker <max@co.test>';

/** A real repository on disk. Synchronous, like the rest of what tests ask of the simulator. */
export class BareRepository {
  constructor(readonly gitDir: string) {}

  create(defaultBranch: string): void {
    mkdirSync(this.gitDir, { recursive: true });
    this.git(['init', '--bare', '--template=', `--initial-branch=${defaultBranch}`]);
  }

  heads(): Map<string, string> {
    const format = '--format=%(objectname) %(refname:lstrip=2)';
    const lines = this.git(['for-each-ref', format, 'refs/heads']).matchAll(/^(\w+) (.+)$/gm);
    return new Map([...lines].map(([, sha = '', branch = '']) => [branch, sha]));
  }

  commit({ branch, parents, message, files = {}, tree }: NewCommit): string {
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}`;
    const edits = Object.entries(files).map(([path, text]) =>
      text === null
        ? `D ${JSON.stringify(path)}`
        : `M ${text.startsWith('#!') ? 755 : 644} inline ${JSON.stringify(path)}\n${data(text)}`,
    );
    const script = [
      `commit refs/heads/${branch}`,
      'mark :1',
      `committer ${COLLEAGUE} now`,
      data(message),
      ...parents.map((parent, index) => `${index === 0 ? 'from' : 'merge'} ${parent}`),
      ...(tree ? [`M 040000 ${tree} ""`] : []),
      ...edits,
      'get-mark :1\n',
    ];
    return this.git(['fast-import', '--quiet', '--date-format=now'], script.join('\n')).trim();
  }

  /** Newest first. */
  log(revision: string): Commit[] {
    const output = this.git([
      'log',
      '-z',
      '--format=%H%n%an%n%ae%n%B',
      '--end-of-options',
      revision,
    ]);
    return output
      .split('\0')
      .filter(Boolean)
      .map((record) => {
        const [sha = '', name = '', email = '', ...lines] = record.split('\n');
        return { sha, message: lines.join('\n').trimEnd(), author: { name, email } };
      });
  }

  readFile(ref: string, path: string): string | undefined {
    const object = this.resolve(`${ref}:${path}`);
    return object && this.git(['cat-file', 'blob', object]);
  }

  resolve(revision: string): string | undefined {
    const answer = this.git(['cat-file', '--batch-check'], `${revision}\n`);
    return /^(\w+) (?:blob|tree|commit) \d+\n$/.exec(answer)?.[1];
  }

  diff(base: string, head: string): string {
    return this.git(['-c', 'core.quotePath=false', 'diff', `${base}...${head}`]);
  }

  /** Throws if the two conflict. */
  mergedTree(base: string, head: string): string {
    return this.git(['merge-tree', '--write-tree', base, head]).trim();
  }

  private git(args: string[], input?: string): string {
    const env = { ...gitEnvironment(), GIT_DIR: this.gitDir };
    return execFileSync('git', args, {
      env,
      input,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1e8,
    });
  }
}
