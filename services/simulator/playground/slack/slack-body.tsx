import type { ReactNode } from 'react';
import { topLevelText, type SlackContent } from '../../src/slack/reading';
import { Blocks } from './blocks';

interface SlackBodyProps {
  content: SlackContent;
  onPress(button: string): void;
}

export function SlackBody({ content, onPress }: SlackBodyProps): ReactNode {
  const { blocks } = content;
  return (
    <Blocks
      blocks={blocks?.length ? blocks : [{ type: 'section', text: topLevelText(content) }]}
      onPress={onPress}
    />
  );
}
