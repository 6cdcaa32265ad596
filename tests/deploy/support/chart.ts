import { parseAllDocuments } from 'yaml';
import { outputOf } from './tools';

export const CHART = 'deploy/helm/rookery';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- kubernetes-validate checks the shapes.
export type Manifest = Record<string, any>;

export type Preset = 'default' | 'minimal' | 'production';

export const presetFlags = (preset: Preset) =>
  preset === 'default' ? [] : [`--values=${CHART}/values-${preset}.yaml`];

/** Further values come on standard input. */
export const templateArgs = (preset: Preset = 'default', name = 'rookery') => [
  ...['template', name, CHART, '--namespace=chatops'],
  ...presetFlags(preset),
  '--values=-',
];

export class Release {
  readonly manifests: Manifest[];

  constructor(readonly text: string) {
    // As Kubernetes reads it.
    this.manifests = parseAllDocuments(text, { version: '1.1' })
      .map((document) => {
        if (document.errors.length > 0) throw document.errors[0];
        return document.toJS();
      })
      .filter(Boolean);
  }

  all(kind: string) {
    return this.manifests.filter((manifest) => manifest.kind === kind);
  }

  names(kind: string): string[] {
    return this.all(kind).map(({ metadata }) => metadata.name);
  }

  get(kind: string, name: string) {
    const found = this.all(kind).find(({ metadata }) => metadata.name === name);
    if (!found) throw new Error(`No ${kind} ${name}, only: ${this.names(kind).join(', ')}`);
    return found;
  }

  pod(deployment: string): Manifest {
    return this.get('Deployment', deployment).spec.template;
  }

  /** Of the Deployments, the hook and the test. */
  get pods(): Manifest[] {
    const owners = [...this.all('Deployment'), ...this.all('Job')];
    return [...owners.map(({ spec }) => spec.template), ...this.all('Pod')];
  }
}

export async function render(values: object = {}, preset?: Preset, name?: string) {
  return new Release(await outputOf('helm', templateArgs(preset, name), JSON.stringify(values)));
}

export const selects = (selector: Record<string, string>, { metadata }: Manifest) =>
  Object.entries(selector).every(([label, value]) => metadata.labels[label] === value);

/** A pod's variables, without those of its `envFrom`. */
export const variablesOf = ({ spec }: Manifest): Manifest =>
  Object.fromEntries(
    spec.containers[0].env.map(({ name, value, valueFrom }: Manifest) => [
      name,
      value ?? valueFrom,
    ]),
  );
