import { z } from 'zod';

// The part of Block Kit that is simulated, with Slack's limits.

const upTo = (max: number) => z.string().min(1).max(max);
const id = upTo(255).optional();
const plainText = (max: number) =>
  z.looseObject({ type: z.literal('plain_text'), text: upTo(max) });
const text = (max: number) =>
  z.looseObject({
    type: z.enum(['plain_text', 'mrkdwn']),
    text: upTo(max),
    verbatim: z.boolean().optional(),
  });
const kind = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.looseObject({ type: z.literal(type), ...shape });
const distinct = (ids: (string | undefined)[]) => {
  const given = ids.filter(Boolean);
  return new Set(given).size === given.length;
};

const button = kind('button', {
  text: plainText(75),
  action_id: id,
  value: upTo(2000).optional(),
  url: upTo(3000).optional(),
  style: z.enum(['primary', 'danger']).optional(),
  confirm: z
    .looseObject({
      title: plainText(100),
      text: text(300),
      confirm: plainText(30).optional(),
      deny: plainText(30).optional(),
    })
    .optional(),
});

const style = z.record(z.string(), z.boolean()).optional();
const inline = z.discriminatedUnion('type', [
  kind('text', { text: z.string().min(1), style }),
  kind('link', { url: z.string(), text: z.string().optional(), style }),
  kind('user', { user_id: z.string(), style }),
  kind('usergroup', { usergroup_id: z.string(), style }),
  kind('channel', { channel_id: z.string(), style }),
  kind('broadcast', { range: z.enum(['here', 'channel', 'everyone']), style }),
  kind('emoji', { name: z.string(), style }),
  kind('date', { timestamp: z.int(), format: z.string(), fallback: z.string().optional(), style }),
]);

const paragraph = z.looseObject({
  type: z.enum(['rich_text_section', 'rich_text_quote', 'rich_text_preformatted']),
  elements: z.array(inline),
});
const list = kind('rich_text_list', {
  style: z.enum(['bullet', 'ordered']),
  elements: z.array(paragraph),
});

const block = z.discriminatedUnion('type', [
  kind('header', { block_id: id, text: plainText(150) }),
  kind('divider', { block_id: id }),
  kind('section', {
    block_id: id,
    text: text(3000).optional(),
    fields: z.array(text(2000)).min(1).max(10).optional(),
    accessory: button.optional(),
  }).refine((section) => section.text ?? section.fields, 'needs text or fields'),
  kind('context', { block_id: id, elements: z.array(text(3000)).min(1).max(10) }),
  kind('actions', { block_id: id, elements: z.array(button).min(1).max(25) }).refine(
    ({ elements }) => distinct(elements.map((element) => element.action_id)),
    'repeats an action_id',
  ),
  kind('rich_text', {
    block_id: id,
    elements: z.array(z.discriminatedUnion('type', [paragraph, list])),
  }),
  kind('input', {
    block_id: id,
    label: plainText(2000),
    hint: plainText(2000).optional(),
    optional: z.boolean().optional(),
    element: kind('plain_text_input', {
      action_id: id,
      multiline: z.boolean().optional(),
      max_length: z.int().min(1).max(3000).optional(),
      placeholder: plainText(150).optional(),
    }),
  }),
]);

const blocks = (max: number) =>
  z
    .array(block)
    .max(max)
    .refine((all) => distinct(all.map((one) => one.block_id)), 'repeats a block_id')
    // Slack names the blocks that came without a name.
    .transform((all) => all.map((one, index): Block => ({ block_id: `auto${index}`, ...one })));

export const messageBlocks = blocks(50);

export const messageMetadata = z.object({
  event_type: upTo(255),
  event_payload: z.record(z.string(), z.unknown()),
});

export const modalView = kind('modal', {
  title: plainText(24),
  submit: plainText(24).optional(),
  close: plainText(24).optional(),
  callback_id: id,
  private_metadata: z.string().max(3000).optional(),
  blocks: blocks(100),
}).refine(
  (view) => view.submit ?? view.blocks.every(({ type }) => type !== 'input'),
  'a modal with an input needs a submit button',
);

export type Block = z.infer<typeof block>;
export type Button = z.infer<typeof button>;
export type Inline = z.infer<typeof inline>;
export type Paragraph = z.infer<typeof paragraph>;
export type TextObject = z.infer<ReturnType<typeof text>>;
export type Metadata = z.infer<typeof messageMetadata>;
export type ModalView = z.infer<typeof modalView>;
