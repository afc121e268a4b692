import './table.css';
import { useEffect, useEffectEvent, useId, useState, type KeyboardEvent } from 'react';
import type { Params, Result } from '../../shared/api.ts';
import { formatCount } from '../../shared/presentation/format.ts';
import { useQuery } from '../host/use-query.ts';
import { NumberField } from '../ui/fields.tsx';
import { Message } from '../ui/surfaces.tsx';
import { useRowWindow } from './use-row-window.ts';

type PagedCall = 'review.intervals' | 'review.readings';

export interface Column<Row> {
  title: string;
  /** What the title is short for. */
  hint?: string;
  /** The least: a figure is never cut short. */
  widthPx: number;
  /** Set to the left, not as a figure. */
  words?: boolean;
  cell(row: Row): string;
}

interface Props<Name extends PagedCall, Row = Result<Name>[number]> {
  label: string;
  /** Said after the count of rows: units, and how the figures were obtained. */
  note: string;
  call: Name;
  params: Omit<Params<Name>, 'first' | 'count'>;
  revision: unknown;
  rowCount: number;
  columns: Column<Row>[];
  /** The row at the cursor. It is brought into view when it changes. */
  cursorRow?: number;
  isSelected(row: Row): boolean;
  onPick(row: Row, index: number, extend: boolean): void;
}

const PAGE_ROWS = 16;
const NUMBER_COLUMN_PX = 24;
const DIGIT_PX = 8;

const HELD_MS = 100;

/** The value from before `waiting` began, for a moment: an empty table in between would flicker, and cost a frame. */
function useHeld(value: number, waiting: boolean): number {
  const [held, setHeld] = useState(value);
  const [late, setLate] = useState(false);
  useEffect(() => {
    if (!waiting) return undefined;
    const timer = setTimeout(() => setLate(true), HELD_MS);
    return () => (clearTimeout(timer), setLate(false));
  }, [waiting]);
  if (held !== value && (!waiting || late)) setHeld(value);
  return held;
}

/** A table of any length. Only the rows in view exist, and only they and their neighbours are fetched. */
export function PagedTable<Name extends PagedCall>(props: Props<Name>) {
  const { label, note, call, params, revision, rowCount, columns, cursorRow, isSelected } = props;
  const { scroller, onScroll, top, shown, measured, reveal, contentPx } = useRowWindow(rowCount);
  const id = useId();

  const first = Math.max(0, Math.floor(top / PAGE_ROWS) - 1) * PAGE_ROWS;
  const asked = { ...params, first, count: shown + 3 * PAGE_ROWS } as Params<Name>;
  const { data, stale, error } = useQuery(call, measured ? asked : null, revision);
  const source = JSON.stringify([params, revision]);
  const [page, setPage] = useState({ source, first, data });
  if (!stale && data !== page.data) setPage({ source, first, data });
  const rowAt = (index: number) => (page.source === source ? page.data?.[index - page.first] : undefined);

  const [followed, setFollowed] = useState<number>();
  if (measured && cursorRow !== followed) {
    setFollowed(cursorRow);
    if (cursorRow !== undefined) reveal(cursorRow);
  }

  /** A row is picked before it has arrived, and told of afterwards. */
  const [pick, setPick] = useState<{ index: number; extend: boolean; from?: number }>();
  if (pick && pick.from !== cursorRow) setPick(undefined);
  const pickArrived = pick !== undefined && rowAt(pick.index) !== undefined;
  const tell = useEffectEvent(() => {
    const row = pick && rowAt(pick.index);
    if (row) props.onPick(row, pick.index, pick.extend);
  });
  useEffect(() => tell(), [pick, pickArrived]);
  const active = pick?.index ?? cursorRow;

  function go(to: number, extend = false) {
    const index = Math.max(0, Math.min(rowCount - 1, Math.round(to)));
    reveal(index);
    setPick({ index, extend, from: cursorRow });
  }

  function onKeyDown(event: KeyboardEvent) {
    const steps = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -shown,
      PageDown: shown,
      Home: -rowCount,
      End: rowCount,
    };
    const step = (steps as Record<string, number>)[event.key];
    if (!step) return;
    event.preventDefault();
    go((active ?? top - 1) + step, event.shiftKey);
  }

  const drawnTop = Math.max(0, Math.min(rowCount - shown, useHeld(top, stale && rowAt(top) === undefined)));
  const indices = Array.from({ length: Math.min(shown, rowCount) }, (_, i) => drawnTop + i);

  return (
    <div className="paged">
      <div className="paged-head">
        <p className="grow muted">
          {formatCount(rowCount, 'row')}. {note}
        </p>
        <NumberField
          label="Go to row"
          hideLabel
          placeholder="Go to row"
          value={undefined}
          onChange={(row) => row && go(row - 1)}
        />
      </div>
      {error && <Message tone="bad">{error}</Message>}
      <div ref={scroller} className="paged-scroller" onScroll={onScroll}>
        <div style={{ height: contentPx }}>
          <table
            role="grid"
            tabIndex={0}
            aria-label={label}
            aria-rowcount={rowCount + 1}
            aria-multiselectable
            aria-activedescendant={active !== undefined && indices.includes(active) ? id + active : undefined}

            onKeyDown={onKeyDown}
          >
            <thead>
              <tr aria-rowindex={1}>
                <th style={{ width: NUMBER_COLUMN_PX + DIGIT_PX * String(rowCount).length }}>Row</th>
                {columns.map(({ title, hint, widthPx, words }) => (
                  <th
                    key={title}
                    title={hint}
                    className={words ? 'paged-words' : undefined}
                    style={{ width: widthPx, minWidth: widthPx }}
                  >
                    {title}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {indices.map((index, place) => {
                const row = rowAt(index);
                return (
                  <tr
                    key={place}
                    id={id + index}
                    aria-rowindex={index + 2}
                    aria-busy={!row}
                    aria-current={index === active}
                    aria-selected={row !== undefined && isSelected(row)}
                    onClick={({ shiftKey }) => go(index, shiftKey)}
                  >
                    <td className="muted">{index + 1}</td>
                    {columns.map(({ title, words, cell }) => (
                      <td
                        key={title}
                        className={words ? 'paged-words' : undefined}
                        title={row && words ? cell(row) : undefined}
                      >
                        {row && cell(row)}
                      </td>
                    ))}
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      </div>
    </div>
  );
}
