import { BINDING_KINDS, type Findings, type Model } from '@rookery/rules/journeys';
import { InputError } from '@rookery/runtime/errors';
import { holdExit } from '../journey/exit';
import {
  bindFunctions,
  functionFile,
  modelFileAt,
  readModel,
  remarkText,
} from '../journey/load-model';
import { harmless, printJson, withoutStdout } from '../remote/terminal';

export async function journeyCheck(path: string, options: { json?: boolean }): Promise<void> {
  if (/\.ya?ml$/i.test(path))
    throw new InputError(`${path} looks like a journey file. Name one of its models.`);
  const file = modelFileAt(path);
  const model = await readModel(file);
  const exit = holdExit();
  const { states, transitions, errors, warnings } = await withBindings(model, file);

  if (options.json) printJson({ states, transitions, errors, warnings });
  else {
    const counts = { states, transitions, errors, warnings };
    const lines = [
      ...errors.map((each) => remarkText(file, each)),
      ...warnings.map((each) => remarkText(file, { ...each, message: `Warning: ${each.message}` })),
      Object.entries(counts)
        .map(([what, { length }]) => `${what}: ${length}`)
        .join(', '),
    ];
    console.log(harmless(lines.join('\n')));
  }
  await exit(errors.length > 0 ? 2 : 0);
}

/** A model may be written before its functions, so they are looked at only once there are some. */
async function withBindings(model: Model & Findings, file: string): Promise<Model & Findings> {
  const hasFunctions = BINDING_KINDS.some((kind) => functionFile(file, kind));
  if (model.errors.length > 0 || !hasFunctions) return model;
  const { errors, warnings } = await withoutStdout(() => bindFunctions(model, file));
  return { ...model, errors, warnings: [...model.warnings, ...warnings] };
}
