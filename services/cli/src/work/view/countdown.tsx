import { Box, Text, useInput } from 'ink';
import { type ReactElement, useEffect, useState } from 'react';
import { oneLine } from '../../remote/terminal';
import { type Outset, outsetLines } from '../screen';

const SECONDS = 3;
const WARNINGS_SHOWN = 5;

interface Props {
  outset: Outset;
  /** Without it, only what stays on the screen afterwards is shown. */
  onEnd?: (goesAhead: boolean) => void;
}

export function Countdown({ outset, onEnd }: Props): ReactElement {
  const more = outset.warnings.length - WARNINGS_SHOWN;
  return (
    <Box flexDirection="column">
      {outsetLines(outset).map((line) => (
        <Text key={line}>{oneLine(line)}</Text>
      ))}
      {outset.warnings.slice(0, WARNINGS_SHOWN).map((warning, index) => (
        <Text key={index} color="yellow">
          {oneLine(warning)}
        </Text>
      ))}
      {more > 0 && <Text color="yellow">… and {more} more: see "rookery plan status".</Text>}
      {onEnd && <Clock onEnd={onEnd} />}
    </Box>
  );
}

function Clock({ onEnd }: Required<Pick<Props, 'onEnd'>>): ReactElement {
  const [left, setLeft] = useState(SECONDS);
  useEffect(() => {
    const timer = setTimeout(() => (left > 1 ? setLeft(left - 1) : onEnd(true)), 1000);
    return () => clearTimeout(timer);
  }, [left, onEnd]);
  useInput((input, key) => {
    if (key.return) onEnd(true);
    if (key.escape || (key.ctrl && input === 'c')) onEnd(false);
  });
  return (
    <Text>
      <Text bold>Starting in {left}…</Text>
      <Text dimColor> Enter starts now, Ctrl+C calls it off</Text>
    </Text>
  );
}
