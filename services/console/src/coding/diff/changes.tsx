import { FileDiff as FileDiffIcon } from 'lucide-react';
import { type ReactNode, useMemo, useRef } from 'react';
import { useRead } from '../../api/queries';
import { countOf, labelOf } from '../../text/format';
import { useFilters } from '../../ui/filters';
import { Empty, Loaded } from '../../ui/loaded';
import { Disclosure } from '../../ui/row';
import { Segments } from '../../ui/segments';
import { Notice } from '../../ui/status';
import { FileDiff } from './file-diff';
import { type ChangedFile, readPatch } from './patch';

/** Later files start closed, so that a large change opens at once. */
const OPEN_FILES = 12;
const VIEWS = [
  { value: 'split', label: 'Side by side' },
  { value: 'unified', label: 'Unified' },
];

export function Changes({ number }: { number: number }): ReactNode {
  const query = useRead('readDiff', { params: { number } });
  return (
    <Loaded query={query}>
      {({ patch, truncated }) => (
        <>
          {truncated && (
            <Notice tone="warn">
              Some files are left out, as the change is large. <code>rookery patch {number}</code>{' '}
              prints all of it.
            </Notice>
          )}
          <Files patch={patch} />
        </>
      )}
    </Loaded>
  );
}

function Files({ patch }: { patch: string }): ReactNode {
  const files = useMemo(() => readPatch(patch), [patch]);
  const filters = useFilters();
  const view =
    filters.oneOf('view', ['split', 'unified']) ??
    (matchMedia('(width < 60rem)').matches ? 'unified' : 'split');
  const list = useRef<HTMLDivElement>(null);

  if (files.length === 0) {
    return (
      <div className="card">
        <Empty icon={FileDiffIcon} title="No changes">
          Files show here as the agent edits them.
        </Empty>
      </div>
    );
  }

  function jumpTo(index: number): void {
    const file = list.current?.querySelectorAll('details')[index];
    if (!file) return;
    file.open = true;
    file.querySelector('summary')?.focus({ preventScroll: true });
    file.scrollIntoView();
  }

  const sum = (key: 'additions' | 'deletions'): number =>
    files.reduce((total, file) => total + file[key], 0);
  return (
    <>
      <div className="spread">
        <p>
          {countOf(files.length, 'file')}{' '}
          <Counts additions={sum('additions')} deletions={sum('deletions')} />
        </p>
        <Segments
          label="Layout"
          value={view}
          options={VIEWS}
          onChange={(value) => filters.set('view', value)}
        />
      </div>
      <div className="changes">
        <nav aria-label="Changed files">
          {files.map((file, index) => {
            const cut = file.path.lastIndexOf('/');
            return (
              <button key={index} title={file.path} onClick={() => jumpTo(index)}>
                <span className="grow">
                  <span className="one-line">{file.path.slice(cut + 1)}</span>
                  {cut > 0 && <small className="one-line">{file.path.slice(0, cut)}</small>}
                </span>
                <Counts {...file} />
              </button>
            );
          })}
        </nav>
        <div className="stack" ref={list}>
          {files.map((file, index) => (
            <Disclosure
              key={`${file.status} ${file.path}`}
              className="card file"
              startOpen={index < OPEN_FILES}
              summary={
                <>
                  <span className="mono grow">
                    {file.status === 'renamed' && `${file.oldPath} → `}
                    {file.path}
                  </span>
                  {file.status !== 'modified' && (
                    <span className="tag">{labelOf(file.status)}</span>
                  )}
                  <Counts {...file} />
                </>
              }
            >
              {() => <FileDiff file={file} split={view === 'split'} />}
            </Disclosure>
          ))}
        </div>
      </div>
    </>
  );
}

function Counts({ additions, deletions }: Pick<ChangedFile, 'additions' | 'deletions'>): ReactNode {
  return (
    <span className="line-counts">
      {additions > 0 && <span className="ink good">+{additions}</span>}{' '}
      {deletions > 0 && <span className="ink bad">−{deletions}</span>}
    </span>
  );
}
