import { messageOf } from '@rookery/runtime';
import { Box, Text, useInput, useWindowSize } from 'ink';
import { type ReactElement, useState } from 'react';
import type { RunView } from '../follow';
import type { Controls } from '../screen';
import { Footer, Header, Line, TabBar } from './parts';
import { laidOut, TABS } from './tabs';

/** The header, the tab bar, two rules and the footer. */
const FRAME_ROWS = 8;

export function Dashboard({
  view,
  controls,
}: {
  view?: RunView;
  controls: Controls;
}): ReactElement {
  const { columns, rows } = useWindowSize();
  const [chosen, setChosen] = useState(0);
  /** How many rows lie between the window and the end of the tab that it starts at. */
  const [scrolled, setScrolled] = useState(0);
  const [asked, setAsked] = useState<'now'>();
  const [trouble, setTrouble] = useState<string>();

  const tab = TABS[chosen];
  const all = laidOut((view && tab?.rows(view)) ?? [], columns);
  const height = Math.max(1, rows - FRAME_ROWS);
  const hidden = Math.max(0, all.length - height);
  const offset = Math.min(scrolled, hidden);
  const top = tab?.follows ? hidden - offset : offset;
  const stopping = asked ?? view?.run.stopping;

  function choose(index: number): void {
    setChosen((index + TABS.length) % TABS.length);
    setScrolled(0);
  }
  function scroll(down: number): void {
    setScrolled(Math.max(0, Math.min(hidden, offset + (tab?.follows ? -down : down))));
  }
  function send(request: Promise<void>): void {
    setTrouble(undefined);
    request.catch((error: unknown) => {
      setAsked(undefined);
      setTrouble(`The run was not told: ${messageOf(error)}`);
    });
  }

  useInput((input, key) => {
    if (key.ctrl && input === 'c') {
      if (stopping === 'now') return controls.detach();
      setAsked('now');
      send(controls.stopNow());
    } else if (input === 's' && !stopping) send(controls.stopAfterTask(true));
    else if (input === 's' && stopping === 'after-task') send(controls.stopAfterTask(false));
    else if (input === 'd' || input === 'q') controls.detach();
    else if (/^[1-4]$/.test(input)) choose(Number(input) - 1);
    else if (key.leftArrow || (key.tab && key.shift)) choose(chosen - 1);
    else if (key.rightArrow || key.tab) choose(chosen + 1);
    else if (key.upArrow || key.pageUp) scroll(key.pageUp ? -height : -1);
    else if (key.downArrow || key.pageDown) scroll(key.pageDown ? height : 1);
  });

  if (!view) return <Text dimColor>Starting…</Text>;
  const rule = (remark: string): ReactElement => (
    <Line text={remark.padStart(columns, '─')} tone="quiet" />
  );
  return (
    <Box flexDirection="column" width={columns}>
      <Header view={view} columns={columns} />
      <TabBar chosen={chosen} columns={columns} />
      {rule(top > 0 ? ` ↑ ${top} ──` : '')}
      <Box flexDirection="column" height={height}>
        {all.length === 0 && <Line text={tab?.empty ?? ''} tone="quiet" />}
        {all.slice(top, top + height).map((row, index) => (
          <Line key={index} {...row} />
        ))}
      </Box>
      {rule(hidden > top ? ` ↓ ${hidden - top} ──` : '')}
      <Footer view={view} columns={columns} stopping={stopping} trouble={trouble} />
    </Box>
  );
}
