import type { TranscriptPart } from '@rookery/schemas/api';
import { Brain, FileText, type LucideIcon, Pencil, Search, Terminal, Wrench } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { fieldsOf } from '../text/fields';
import { firstLine, labelOf } from '../text/format';
import { Disclosure, Output } from '../ui/row';
import { Notice, StatusIcon } from '../ui/status';
import { gistOf, type ToolCall, type ToolResult } from './turns';

const TOOL_ICONS = new Map<string, LucideIcon>([
  ['shell', Terminal],
  ['read', FileText],
  ['search', Search],
  ['edit', Pencil],
]);
const EDIT_TONES = new Map<string, 'good' | 'bad'>([
  ['Old text', 'bad'],
  ['New text', 'good'],
]);

interface TurnProps<Part> {
  part: Part;
  result: ToolResult | undefined;
  running: boolean;
}

export function Message({ from, text }: { from?: string; text: string }): ReactNode {
  return (
    <div className="message">
      {from && <bdi className="strong one-line">{from}</bdi>}
      <p className="prose" dir="auto">
        {text}
      </p>
    </div>
  );
}

/** Remembered, so that a new turn does not draw all the earlier ones again. */
export const TurnView = memo(function TurnView(props: TurnProps<TranscriptPart>): ReactNode {
  const { part } = props;
  switch (part.type) {
    case 'step':
      return (
        <Disclosure className="step" summary={<strong>{labelOf(part.name)}</strong>}>
          {() => <Output text={part.prompt} />}
        </Disclosure>
      );
    case 'message': {
      // What Rookery tells an agent is folded away. What a person says is not.
      const [, heading, body = ''] = /^## (?!Message from )([^\n]+)\n+(.*)$/s.exec(part.text) ?? [];
      if (!heading) return <Message text={part.text} />;
      return (
        <Disclosure className="step" summary={<span className="muted one-line">{heading}</span>}>
          {() => <Output text={body} />}
        </Disclosure>
      );
    }
    case 'text':
      return <p className="prose">{part.text}</p>;
    case 'error':
      return <Notice tone="bad">{part.text}</Notice>;
    case 'thinking':
      return (
        <Disclosure
          className="turn"
          summary={
            <>
              <Brain />
              <span>Thinking</span>
              <i className="one-line grow">{firstLine(part.text)}</i>
            </>
          }
        >
          {() => <p className="prose muted">{part.text}</p>}
        </Disclosure>
      );
    case 'tool-call':
      return <ToolUse {...props} part={part} />;
    case 'tool-result':
      return <Output text={part.output} />;
  }
});

function ToolUse({ part, result, running }: TurnProps<ToolCall>): ReactNode {
  const Icon = TOOL_ICONS.get(part.tool) ?? Wrench;
  const summary = (
    <>
      <Icon />
      <span>{labelOf(firstLine(part.tool, 20))}</span>
      <span className="mono one-line grow">{firstLine(gistOf(part))}</span>
      {result?.isError && <StatusIcon tone="bad" label="Failed" />}
      {!result && running && <StatusIcon tone="busy" label="Running" />}
    </>
  );
  const fields = fieldsOf(part.input);
  if (result) fields.push(['Result', result.output || 'No output.']);
  return (
    <Disclosure className="turn" summary={summary}>
      {() =>
        fields.map(([label, text], index) => (
          <div key={index}>
            <small>{label}</small>
            <Output text={text} tone={EDIT_TONES.get(label)} />
          </div>
        ))
      }
    </Disclosure>
  );
}
