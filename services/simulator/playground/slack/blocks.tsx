import { useState, type ReactNode } from 'react';
import type { Block, Button, Paragraph, TextObject } from '../../src/slack/block-kit';
import { SafeLink } from '../chat/safe-link';
import { Confirmation } from './confirmation';
import { Inlines, SlackText } from './slack-text';

interface Pressable {
  onPress?(label: string): void;
}

export function Blocks({ blocks, onPress }: { blocks: Block[] } & Pressable): ReactNode {
  return (
    <div className="blocks">
      {blocks.map((block, index) => (
        <BlockView key={index} block={block} onPress={onPress} />
      ))}
    </div>
  );
}

function BlockView({ block, onPress }: { block: Block } & Pressable): ReactNode {
  switch (block.type) {
    case 'header':
      return <h3>{block.text.text}</h3>;
    case 'divider':
      return <hr />;
    case 'section':
      return (
        <>
          {block.text && (
            <p className="text">
              <SlackText text={block.text} />
            </p>
          )}
          {block.fields && <Texts className="fields" texts={block.fields} />}
          {block.accessory && <Buttons buttons={[block.accessory]} onPress={onPress} />}
        </>
      );
    case 'context':
      return <Texts className="context" texts={block.elements} />;
    case 'actions':
      return <Buttons buttons={block.elements} onPress={onPress} />;
    case 'rich_text':
      return block.elements.map((part, index) => {
        if (part.type !== 'rich_text_list') return <ParagraphView key={index} paragraph={part} />;
        const List = part.style === 'ordered' ? 'ol' : 'ul';
        return (
          <List key={index}>
            {part.elements.map((item, position) => (
              <li key={position}>
                <Inlines inlines={item.elements} />
              </li>
            ))}
          </List>
        );
      });
    case 'input':
      return (
        <label className="input">
          <span>
            <strong>{block.label.text}</strong> {block.optional && <small>(optional)</small>}
          </span>
          <textarea
            name="text"
            rows={block.element.multiline ? 3 : 1}
            required={!block.optional}
            maxLength={block.element.max_length}
            placeholder={block.element.placeholder?.text}
          />
          {block.hint && <small>{block.hint.text}</small>}
        </label>
      );
  }
}

function Texts({ className, texts }: { className: string; texts: TextObject[] }): ReactNode {
  return (
    <div className={className}>
      {texts.map((text, index) => (
        <p key={index} className="text">
          <SlackText text={text} />
        </p>
      ))}
    </div>
  );
}

const PARAGRAPH_TAGS = {
  rich_text_section: 'p',
  rich_text_quote: 'blockquote',
  rich_text_preformatted: 'pre',
} as const;

function ParagraphView({ paragraph }: { paragraph: Paragraph }): ReactNode {
  const Tag = PARAGRAPH_TAGS[paragraph.type];
  return (
    <Tag className="text">
      <Inlines inlines={paragraph.elements} />
    </Tag>
  );
}

function Buttons({ buttons, onPress }: { buttons: Button[] } & Pressable): ReactNode {
  const [confirming, setConfirming] = useState<Button>();
  const answer = (confirmed: boolean) => {
    if (confirmed && confirming) onPress?.(confirming.text.text);
    setConfirming(undefined);
  };
  return (
    <div className="actions">
      {buttons.map((button, index) =>
        button.url ? (
          <SafeLink key={index} href={button.url}>
            {button.text.text}
          </SafeLink>
        ) : (
          <button
            key={index}
            type="button"
            className={`button ${button.style ?? ''}`}
            onClick={() => (button.confirm ? setConfirming(button) : onPress?.(button.text.text))}
          >
            {button.text.text}
          </button>
        ),
      )}
      {confirming?.confirm && <Confirmation confirm={confirming.confirm} onAnswer={answer} />}
    </div>
  );
}
