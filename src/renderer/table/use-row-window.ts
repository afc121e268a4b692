import { useEffect, useLayoutEffect, useRef, useState } from 'react';

/** As in table.css. */
const ROW_PX = 24;
/** Browsers cap an element's height, at 17 million pixels or more. Beyond this, a pixel stands for several rows. */
const TALLEST_PX = 4_000_000;

/** Which rows of a table are in view. The scroll bar is kept in step with that, and may be coarser than a row. */
export function useRowWindow(rowCount: number) {
  const scroller = useRef<HTMLDivElement>(null);
  const [heightPx, setHeightPx] = useState(0);
  const [wantedTop, setTop] = useState(0);
  const shown = Math.max(1, Math.min(rowCount, Math.floor(heightPx / ROW_PX) - 1));
  const lastTop = Math.max(0, rowCount - shown);
  const top = Math.max(0, Math.min(wantedTop, lastTop));
  const travelPx = Math.min(lastTop * ROW_PX, TALLEST_PX);

  /** Where the scroll bar was last seen or put. */
  const barPx = useRef(0);
  const rowOfBar = useRef(0);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || rowOfBar.current === top) return;
    // It forces a layout, which must not hold up the question for the new rows.
    const frame = requestAnimationFrame(() => {
      element.scrollTop = (top / (lastTop || 1)) * travelPx;
      [barPx.current, rowOfBar.current] = [element.scrollTop, top];
    });
    return () => cancelAnimationFrame(frame);
  }, [top, lastTop, travelPx]);

  function onScroll() {
    const scrolledPx = scroller.current?.scrollTop ?? 0;
    if (scrolledPx === barPx.current) return;
    barPx.current = scrolledPx;
    rowOfBar.current = scrolledPx > travelPx - 1 ? lastTop : Math.round((scrolledPx / travelPx) * lastTop);
    setTop(rowOfBar.current);
  }

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setHeightPx(element.clientHeight));
    observer.observe(element);
    setHeightPx(element.clientHeight);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    const element = scroller.current;
    if (!element || travelPx < TALLEST_PX) return;
    let spareRows = 0;
    const byRows = (event: WheelEvent) => {
      if (event.shiftKey || event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
      event.preventDefault();
      spareRows += event.deltaMode ? event.deltaY : event.deltaY / ROW_PX;
      const rows = Math.trunc(spareRows);
      spareRows -= rows;
      setTop((before) => Math.max(0, Math.min(lastTop, before + rows)));
    };
    element.addEventListener('wheel', byRows, { passive: false });
    return () => element.removeEventListener('wheel', byRows);
  }, [lastTop, travelPx]);

  /** A neighbouring row scrolls in at the edge; a far one comes to the middle. */
  function reveal(row: number) {
    if (row >= top && row < top + shown) return;
    setTop(row === top - 1 ? row : row === top + shown ? top + 1 : Math.max(0, row - (shown >> 1)));
  }

  return { scroller, onScroll, top, shown, measured: heightPx > 0, reveal, contentPx: heightPx + travelPx };
}
