import { randomUUID } from 'node:crypto';
import { Parser } from 'htmlparser2';

export interface ProjectState {
  id: string;
  name: string;
  group: string;
  sequence: number;
}

export interface StoredItem {
  id: string;
  name: string;
  description_html: string;
  external_id?: string;
  external_source?: string;
  state: string;
  /** The names of the states that it has been in. */
  history: string[];
  links: { id: string; url: string; title?: string }[];
}

/** A work item as a person sees it. */
export interface WorkItem {
  id: string;
  title: string;
  text: string;
  state: string;
  history: string[];
  links: string[];
}

/** Not Plane's default names, and not in order, so that a client can rely on neither. */
const STATES = [
  ['Shipped', 'completed', 50],
  ['Peer review', 'started', 40],
  ['Ideas', 'backlog', 10],
  ['Abandoned', 'cancelled', 60],
  ['Doing', 'started', 30],
  ['Next', 'unstarted', 20],
] as const;

export function newProject(): { states: ProjectState[]; items: StoredItem[] } {
  const states = STATES.map(([name, group, sequence]) => ({
    id: randomUUID(),
    name,
    group,
    sequence,
  }));
  return { states, items: [] };
}

export function asSeen({ id, name, description_html, history, links }: StoredItem): WorkItem {
  let text = '';
  new Parser({
    ontext: (part) => (text += part),
    onclosetag: (tag) => (text += tag === 'p' || tag === 'br' ? '\n' : ''),
  }).end(description_html);
  const state = history.at(-1) ?? '';
  return {
    id,
    title: name,
    text,
    state,
    history: [...history],
    links: links.map(({ url }) => url),
  };
}
