import type { PlaneSettings, TrackerPolicy } from '@rookery/schemas';
import { z } from 'zod';
import { ConnectorError, isConnectorError, undefinedIfMissing } from '../errors';
import type { NewWorkItem, Stage, Tracker } from '../tracker';
import { PlaneApi } from './api';
import { States, stateSchema } from './states';

const SOURCE = 'rookery';
const MAX_NAME_LENGTH = 255;
const workItem = z.object({ id: z.uuid(), state: z.string().nullable() });

export class PlaneTracker implements Tracker {
  readonly #api: PlaneApi;

  constructor(
    settings: PlaneSettings,
    private readonly policy: TrackerPolicy,
  ) {
    this.#api = new PlaneApi(settings, policy);
  }

  async create({ key, title, paragraphs }: NewWorkItem): Promise<string> {
    const body = {
      name: shortened(title),
      description_html: paragraphs.map((text) => `<p>${asHtml(text)}</p>`).join('') || '<p></p>',
      external_id: key,
      external_source: SOURCE,
    };
    try {
      return (await this.#api.call('POST', 'work-items/', workItem, body)).id;
    } catch (error) {
      const isRepeat = isConnectorError(error, 'permanent') && error.details.status === 409;
      return (isRepeat ? await this.find(key) : undefined) ?? ifNoProject(error);
    }
  }

  async find(key: string): Promise<string | undefined> {
    const query = new URLSearchParams({ external_id: key, external_source: SOURCE }).toString();
    const found = this.#api.call('GET', `work-items/?${query}`, workItem);
    return (await found.catch(undefinedIfMissing))?.id;
  }

  async advance(item: string, stage: Stage): Promise<void> {
    const states = await this.#states();
    if (states.isAtOrPast(await this.#stateOf(item), stage)) return;
    await this.#api.call('PATCH', `work-items/${item}/`, workItem, { state: states.for(stage).id });
  }

  async link(item: string, link: { url: string; title: string }): Promise<void> {
    const path = `work-items/${item}/links/`;
    const links = await this.#api.list(path, z.object({ url: z.string() }));
    if (!links.some(({ url }) => url === link.url))
      await this.#api.call('POST', path, z.unknown(), link);
  }

  async verify(): Promise<string> {
    const states = await this.#states();
    const stages = ['working', 'review', 'done', 'dropped'] as const;
    return `Its states: ${stages.map((stage) => `${stage} is "${states.for(stage).name}"`).join(', ')}.`;
  }

  async #states(): Promise<States> {
    const states = await this.#api.list('states/', stateSchema).catch(ifNoProject);
    return new States(states, this.policy.states);
  }

  async #stateOf(item: string): Promise<string | null> {
    return (await this.#api.call('GET', `work-items/${item}/`, workItem)).state;
  }
}

function ifNoProject(error: unknown): never {
  if (!isConnectorError(error, 'permanent') || error.details.status !== 404) throw error;
  const message = 'Plane has no such project. Check coding.tracker, and PLANE_API_URL.';
  throw new ConnectorError('operator', message);
}

/** Plane counts code points. */
function shortened(title: string): string {
  const characters = Array.from(title);
  if (characters.length <= MAX_NAME_LENGTH) return title;
  return `${characters.slice(0, MAX_NAME_LENGTH - 1).join('')}…`;
}

function asHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replaceAll('\n', '<br>');
}
