import type { Steps } from '../anthropic/script';

export interface SampleScript {
  task: string;
  slug: string;
  steps: Steps;
}

/** A repository as data, with conversations whose tool calls really do their tasks. */
export interface Sample {
  name: string;
  /** By path. */
  files: Record<string, string>;
  commands: { lint: string; test: string };
  scripts: Record<'bugFix' | 'feature' | 'simple', SampleScript>;
}

export function summary(subject: string, body: string): Steps[string] {
  const notice = 'The model is scripted: these edits were written in advance for this sample.';
  return [{ text: `${subject}\n\n${body}\n\n${notice}` }];
}
