import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { NewWorkItem, Stage, Tracker } from '..';
import { ConnectorError } from '../../errors';

export interface Card extends NewWorkItem {
  stage?: Stage;
  links: string[];
}

const RANK: Record<Stage, number> = { working: 1, review: 2, done: 3, dropped: 3 };

/** Keeps each work item as a JSON file in a folder. */
export class FolderTracker implements Tracker {
  constructor(private readonly folder: string) {}

  async create(item: NewWorkItem): Promise<string> {
    const id = idOf(item.key);
    if (!(await this.find(item.key))) await this.#write(id, { ...item, links: [] });
    return id;
  }

  async find(key: string): Promise<string | undefined> {
    return (await this.#ids()).find((id) => id === idOf(key));
  }

  async advance(id: string, stage: Stage): Promise<void> {
    const card = await this.#read(id);
    if (!card.stage || RANK[stage] > RANK[card.stage]) await this.#write(id, { ...card, stage });
  }

  async link(id: string, { url }: { url: string }): Promise<void> {
    const card = await this.#read(id);
    await this.#write(id, { ...card, links: [...new Set([...card.links, url])] });
  }

  async verify(): Promise<string> {
    return `Items: ${(await this.#ids()).length}. States: ${Object.keys(RANK).join(', ')}.`;
  }

  #ids(): Promise<string[]> {
    return readdir(this.folder).catch(unusable);
  }

  async #read(id: string): Promise<Card> {
    if (!(await this.#ids()).includes(id)) throw new ConnectorError('permanent', 'No such item.');
    return JSON.parse(await readFile(join(this.folder, id), 'utf8').catch(unusable)) as Card;
  }

  #write(id: string, card: Card): Promise<void> {
    return writeFile(join(this.folder, id), JSON.stringify(card)).catch(unusable);
  }
}

/** The same key always names the same file, so a repeated `create` makes no second one. */
function idOf(key: string): string {
  return `${createHash('sha256').update(key).digest('hex')}.json`;
}

function unusable({ code }: NodeJS.ErrnoException): never {
  throw new ConnectorError('operator', `The tracker's folder cannot be used (${code}).`);
}
