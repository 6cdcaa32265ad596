import { z } from 'zod';

/** Describes what a user writes. Zod leaves out the default of anything that it transforms. */
export function inputJsonSchema(schema: z.ZodType): object {
  return z.toJSONSchema(schema, {
    io: 'input',
    override({ zodSchema: { _zod }, jsonSchema }) {
      if (_zod.def.type === 'default') jsonSchema.default = _zod.def.defaultValue;
    },
  });
}
