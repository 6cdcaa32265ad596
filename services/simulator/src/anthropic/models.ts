import { Refusal } from '../core/refusal';

export interface Model {
  contextWindow: number;
  maxOutput: number;
  takesPrefill: boolean;
  refusedThinking: string[];
  takesForcedTools: boolean;
  /** Whether a thinking signature holds only in the conversation that it came from. */
  bindsThinking: boolean;
}

const VERSIONS: Record<string, number[]> = {
  opus: [4.5, 4.6, 4.7, 4.8, 5, 5.5],
  sonnet: [4.6, 5, 5.5],
  haiku: [4.5, 5.5],
  fable: [5, 5.1, 5.2],
  mythos: [5, 5.1, 5.2],
};

export function requireModel(id: string): Model {
  const undated = id.replace(/(?<=-4-5)-\d{8}$/, '');
  const [, family = '', digits = ''] = /^claude-([a-z]+)-(\d(?:-\d)?)$/.exec(undated) ?? [];
  const version = Number(digits.replace('-', '.'));
  if (!Object.hasOwn(VERSIONS, family) || !VERSIONS[family]?.includes(version)) {
    throw new Refusal(404, 'not_found_error', `model: ${id}`);
  }
  const alwaysThinks = family === 'fable' || (version === 5.5 && family !== 'haiku');
  return {
    contextWindow: version < 4.6 ? 200_000 : 1_000_000,
    maxOutput: version < 4.6 ? 64_000 : 128_000,
    takesPrefill: version < 4.6,
    refusedThinking: [
      ...(version >= 4.7 ? ['enabled'] : []),
      ...(alwaysThinks ? ['disabled'] : []),
    ],
    takesForcedTools: version <= 5,
    bindsThinking: version > 5,
  };
}
