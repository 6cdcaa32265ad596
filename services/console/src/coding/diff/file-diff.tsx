import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { numberText } from '../../text/format';
import { Button } from '../../ui/button';
import type { Colours } from './colours';
import { type ChangedFile, firstLines, type Line, pairUp } from './patch';

const LINES_AT_ONCE = 500;
const SIGNS = { add: '+', del: '−', normal: '' };

export function FileDiff({ file, split }: { file: ChangedFile; split: boolean }): ReactNode {
  const [limit, setLimit] = useState(LINES_AT_ONCE);
  const hunks = useMemo(() => firstLines(file.hunks, limit), [file, limit]);
  const left = file.hunks.reduce((sum, { lines }) => sum + lines.length, 0) - limit;

  const [colours, setColours] = useState<Colours>();
  useEffect(() => {
    import('./colours')
      .then(({ colour }) => setColours(colour(file.path, hunks)))
      .catch(() => undefined); // The diff can be read without them.
  }, [file.path, hunks]);

  if (hunks.length === 0) {
    return (
      <p className="padded muted">
        No lines changed: it is binary or empty, or only its name or mode changed.
      </p>
    );
  }

  // A file with one side has nothing to put beside it.
  const paired = split && file.status !== 'added' && file.status !== 'deleted';
  const columns = paired
    ? ['Old line', 'Before', 'New line', 'After']
    : ['Old line', 'New line', 'Code'];
  return (
    <>
      <table className="diff" aria-label={`Changes to ${file.path}`}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} className={column.endsWith('line') ? 'gutter' : undefined}>
                <span className="unseen">{column}</span>
              </th>
            ))}
          </tr>
        </thead>
        {hunks.map(({ header, lines }, index) => (
          <tbody key={index}>
            <tr>
              <td className="hunk" colSpan={columns.length}>
                {header}
              </td>
            </tr>
            {paired
              ? pairUp(lines).map(([before, after], row) => (
                  <tr key={row}>
                    <Cells line={before} sides={['before']} colours={colours} />
                    <Cells line={after} sides={['after']} colours={colours} />
                  </tr>
                ))
              : lines.map((line, row) => (
                  <tr key={row}>
                    <Cells line={line} sides={['before', 'after']} colours={colours} />
                  </tr>
                ))}
          </tbody>
        ))}
      </table>
      {left > 0 && (
        <div className="card-foot">
          <Button look="quiet" onClick={() => setLimit(limit + LINES_AT_ONCE)}>
            Show more lines ({numberText(left)} left)
          </Button>
        </div>
      )}
    </>
  );
}

interface CellsProps {
  line: Line | undefined;
  /** Which of its numbers to show. */
  sides: ('before' | 'after')[];
  colours: Colours | undefined;
}

function Cells({ line, sides, colours }: CellsProps): ReactNode {
  if (!line) return <td className="absent" colSpan={2} />;
  return (
    <>
      {sides.map((side) => (
        <td key={side} className={`gutter ${line.type}`}>
          {line[side]}
        </td>
      ))}
      <td className={`code ${line.type}`} data-sign={SIGNS[line.type]}>
        {colours?.get(line)?.map(({ text, className }, index) => (
          <span key={index} className={className}>
            {text}
          </span>
        )) ?? line.text}
        {line.unterminated && <span className="tag">No newline at the end</span>}
      </td>
    </>
  );
}
