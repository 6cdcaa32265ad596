import { z } from 'zod';

export type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Turns zod schemas into JSON Schema, and gathers those that have an id under `components`. */
export class Components {
  readonly schemas: Record<string, JsonSchema> = {};

  /** As input, so that a response stays open to new fields and a field with a default is optional. */
  describe(schema: z.ZodType): JsonSchema {
    // Wrapped, because zod would not make a reference of the root.
    const converted = z.toJSONSchema(z.object({ schema }), { io: 'input' });
    const text = JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { $defs, properties } = JSON.parse(text) as JsonSchema & {
      properties: { schema: JsonSchema };
    };
    Object.assign(this.schemas, $defs);
    return properties.schema;
  }
}
