type NumberArray = Float64Array | Float32Array | Uint32Array | Int16Array | Uint8Array;

/** A longer copy. Pages that are never written cost no memory. */
export function grown<T extends NumberArray>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}

/** `Kind.from(rows, pick)`, which is several times slower. */
export const columnOf = <Row, Column extends NumberArray>(
  Kind: new (values: number[]) => Column,
  rows: readonly Row[],
  pick: (row: Row) => number,
): Column => new Kind(rows.map(pick));

/**
 * The first index in [from, to) of a rising array whose value is at least `value`; `to` if there is none.
 * Arrays of integers have searches of their own: V8 cannot make one quick that sees many kinds.
 */
export function lowerBound(
  array: Float64Array | number[],
  value: number,
  from = 0,
  to = array.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (array[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** `lowerBound`, for a value that is likely to be near `from`. */
export function nearLowerBound(array: Float64Array, value: number, from: number, to: number): number {
  let step = 1;
  for (; from + step < to && array[from + step] < value; step *= 2) from += step;
  return lowerBound(array, value, from, Math.min(to, from + step));
}

/** Of an even count, one of the middle two. NaN of none. */
export const median = (values: readonly number[], middle: 'lower' | 'upper' = 'lower'): number =>
  values.toSorted((a, b) => a - b)[(values.length - Number(middle === 'lower')) >> 1] ?? NaN;
