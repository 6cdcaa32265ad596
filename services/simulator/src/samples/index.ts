import { go } from './go';
import { node } from './node';
import { python } from './python';

export type { Sample, SampleScript } from './sample';

export const samples = { node, python, go };
