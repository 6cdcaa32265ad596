import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { World } from '../core/world';
import { prefixes } from '../environment';
import { ORGANISATION } from './access';
import { BareRepository } from './bare-repository';

export interface NewRepository {
  name: string;
  files: Record<string, string>;
  /** `main` by default. */
  defaultBranch?: string;
  /** Only the default branch, unless given. */
  protectedBranches?: string[];
  /** True by default. */
  allowDrafts?: boolean;
  /** Whether Rookery may change `.github/workflows/`. False by default. */
  workflowsPermission?: boolean;
  archived?: boolean;
}

export interface Repository {
  name: string;
  fullName: string;
  defaultBranch: string;
  cloneUrl: string;
}

/** A repository, or its name with or without the organisation. */
export type RepositoryRef = string | { fullName: string };

export interface Comment {
  id: number;
  kind: 'review_comment' | 'review' | 'issue_comment';
  login: string;
  body: string;
}

export interface StoredPull {
  number: number;
  title: string;
  body: string;
  draft: boolean;
  state: 'open' | 'closed' | 'merged';
  author: string;
  head: string;
  base: string;
  /** Set when the head is in someone's fork. */
  forkOwner?: string;
  /** Where the two branches were when it was last open. */
  headSha: string;
  baseSha: string;
  labels: string[];
  comments: Comment[];
}

export interface StoredRepository extends Required<Omit<NewRepository, 'files'>> {
  fullName: string;
  pulls: StoredPull[];
  /** Those that came over HTTP, in order. */
  pushes: { branch: string; sha: string }[];
  collaborators: { login: string; permission: 'write' | 'read' }[];
}

export class Repositories {
  private readonly data: { repositories: StoredRepository[]; lastId: number };
  private temporary?: string;

  constructor(
    private readonly world: World,
    private readonly stateFile?: string,
  ) {
    this.data = world.state.section('github', () => ({ repositories: [], lastId: 1000 }));
  }

  get all(): readonly StoredRepository[] {
    return this.data.repositories;
  }

  get folder(): string {
    if (this.stateFile) return resolve(`${this.stateFile}.github`);
    return (this.temporary ??= mkdtempSync(join(tmpdir(), 'simulated-github-')));
  }

  add({ files, name, defaultBranch = 'main', ...options }: NewRepository): Repository {
    if (!/^\w[\w.-]*$/.test(name)) throw new Error(`GitHub allows no repository named "${name}".`);
    let repository = this.find(name);
    if (!repository) {
      repository = {
        name,
        fullName: `${ORGANISATION}/${name}`,
        defaultBranch,
        protectedBranches: options.protectedBranches ?? [defaultBranch],
        allowDrafts: options.allowDrafts ?? true,
        workflowsPermission: options.workflowsPermission ?? false,
        archived: options.archived ?? false,
        pulls: [],
        pushes: [],
        collaborators: [],
      };
      const git = this.git(repository);
      rmSync(git.gitDir, { recursive: true, force: true }); // It may have outlived its state file.
      git.create(defaultBranch);
      git.commit({ branch: defaultBranch, parents: [], message: 'Start the project', files });
      this.data.repositories.push(repository);
    }
    return {
      name: repository.name,
      fullName: repository.fullName,
      defaultBranch: repository.defaultBranch,
      cloneUrl: `${this.urlOf(repository)}.git`,
    };
  }

  find(ref: RepositoryRef): StoredRepository | undefined {
    const wanted = (typeof ref === 'string' ? ref : ref.fullName).toLowerCase();
    return this.all.find(({ name, fullName }) =>
      [name.toLowerCase(), fullName.toLowerCase()].includes(wanted),
    );
  }

  get(ref: RepositoryRef): StoredRepository {
    const repository = this.find(ref);
    if (!repository) throw new Error(`There is no repository ${JSON.stringify(ref)}.`);
    return repository;
  }

  git(ref: StoredRepository): BareRepository {
    return new BareRepository(join(this.folder, `${ref.name}.git`));
  }

  urlOf({ fullName }: StoredRepository): string {
    return `${this.world.url}${prefixes.github}/${fullName}`;
  }

  nextId(): number {
    return ++this.data.lastId;
  }

  /** Keeps each open pull request on the tips of its branches. */
  branchesMoved(repository: StoredRepository): void {
    const heads = this.git(repository).heads();
    for (const pull of repository.pulls.filter(({ state }) => state === 'open')) {
      if (!pull.forkOwner) pull.headSha = heads.get(pull.head) ?? pull.headSha;
      pull.baseSha = heads.get(pull.base) ?? pull.baseSha;
    }
  }

  close(): void {
    if (this.temporary) rmSync(this.temporary, { recursive: true, force: true, maxRetries: 3 });
  }
}
