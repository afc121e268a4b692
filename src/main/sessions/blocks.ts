/** Columns of numbers as the bytes of one block. `docs/session-format.md` describes them. */
import { columnNames, type Columns, type Resolution } from '../../shared/observations.ts';
import { MAX_BLOCK_ROWS } from './schema.ts';

/** Each column begins with its kind (1 byte) and a base value (float64). All is little-endian. */
const HEADER_BYTES = 9;
const Kind = { constant: 0, delta8: 1, delta16: 2, delta32: 3, float32: 4, float64: 5 } as const;
const ARRAYS = [undefined, Int8Array, Int16Array, Int32Array, Float32Array, Float64Array] as const;

/** The lowest integer of each width stands for "none". */
const noneOf = (kind: number) => -(2 ** (4 * 2 ** kind - 1));

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  Buffer.from(buffer, byteOffset, byteLength);

/** Each value has the bytes of the one before. */
const isConstant = (values: Float64Array) =>
  bytesOf(values.subarray(1)).equals(bytesOf(values.subarray(0, -1)));

/** Gives a bound on the widest delta, or Infinity if one does not fit. A missing value leaves a delta of 0. */
function takeDeltas(
  deltas: Int32Array,
  values: Float64Array,
  base: number,
  steps: number,
  missing: number[],
): number {
  let bits = 0;
  for (let i = 0, last = base; i < values.length; i++) {
    const value = Math.floor(values[i] * steps + 0.5);
    const delta = (value - last) | 0;
    if (delta === value - last) {
      deltas[i] = delta;
      last = value;
      bits |= (delta ^ (delta >> 31)) - (delta >> 31);
    } else if (Number.isNaN(value)) missing.push(i);
    else return Infinity;
  }
  // Only the lowest integer, which stands for "none", leaves the sign set.
  return bits < 0 ? Infinity : bits;
}

function encodeSteps(
  values: Float64Array,
  steps: number,
): [kind: number, base: number, body: ArrayBufferView] {
  const base = Math.round((values.find(Number.isFinite) ?? 0) * steps);
  const deltas = new Int32Array(values.length);
  const missing: number[] = [];
  const widest = takeDeltas(deltas, values, base, steps, missing);
  if (widest === Infinity) return [Kind.float64, 0, values.map((value) => Math.round(value * steps))];
  const kind = widest < 2 ** 7 ? Kind.delta8 : widest < 2 ** 15 ? Kind.delta16 : Kind.delta32;
  const body =
    kind === Kind.delta32 ? deltas : kind === Kind.delta16 ? new Int16Array(deltas) : new Int8Array(deltas);
  for (const i of missing) body[i] = noneOf(kind);
  return [kind, base, body];
}

export function encodeBlock<Row>(resolution: Resolution<Row>, columns: Columns<Row>): Buffer {
  const parts: Uint8Array[] = [];
  for (const name of columnNames(resolution)) {
    const [values, steps] = [columns[name], resolution[name]];
    const [kind, base, body] = isConstant(values)
      ? [Kind.constant, steps ? Math.round(values[0] * steps) : Math.fround(values[0]), new Uint8Array()]
      : steps
        ? encodeSteps(values, steps)
        : [Kind.float32, 0, new Float32Array(values)];
    const header = Buffer.alloc(HEADER_BYTES, kind);
    header.writeDoubleLE(base, 1);
    parts.push(header, bytesOf(body));
  }
  return Buffer.concat(parts);
}

/** One NaN and one zero, so that equal observations have equal bytes and one digest. */
const canonical = (value: number) => (Number.isNaN(value) ? NaN : value + 0);

type Numbers = InstanceType<NonNullable<(typeof ARRAYS)[number]>>;

/** Overwrites the deltas. The loop that sums them is several times quicker for having no branch. */
function undoDeltas(deltas: Numbers, none: number, base: number, steps: number, values: Float64Array): void {
  const missing: number[] = [];
  for (let i = deltas.indexOf(none); i >= 0; i = deltas.indexOf(none, i + 1)) {
    missing.push(i);
    deltas[i] = 0;
  }
  sumInto(values, deltas, base, steps);
  for (const i of missing) values[i] = NaN;
}

function sumInto(values: Float64Array, deltas: Numbers, base: number, steps: number): void {
  for (let i = 0, sum = 0; i < deltas.length; i++) values[i] = (base + (sum += deltas[i])) / steps;
}

/** Most blocks have no quality and no flags. Decoded columns are only ever read, so those can share their memory. */
const shared = new Map([NaN, 0].map((value) => [value, new Float64Array(MAX_BLOCK_ROWS).fill(value)]));

const aligned = new Uint8Array(MAX_BLOCK_ROWS * 8);

const constantColumn = (value: number, rows: number) =>
  shared.get(value)?.subarray(0, rows) ?? new Float64Array(rows).fill(value);

/** Throws a RangeError when the bytes are not a block of `rows` rows. `room` is memory to decode into, kept from block to block. */
export function decodeBlock<Row>(
  resolution: Resolution<Row>,
  rows: number,
  bytes: Buffer,
  room?: Partial<Columns<Row>>,
): Columns<Row> {
  const columns = {} as Columns<Row>;
  let at = 0;
  for (const name of columnNames(resolution)) {
    const [kind, base, steps] = [bytes.readUInt8(at), bytes.readDoubleLE(at + 1), resolution[name] || 1];
    const Stored = ARRAYS[kind];
    const start = at + HEADER_BYTES;
    at = start + rows * (Stored?.BYTES_PER_ELEMENT ?? 0);
    if (kind >= ARRAYS.length || at > bytes.length) throw new RangeError('A block is cut short.');
    if (!Stored) {
      columns[name] = constantColumn(canonical(base / steps), rows);
      continue;
    }
    const values = (columns[name] = room
      ? (room[name] ??= new Float64Array(MAX_BLOCK_ROWS)).subarray(0, rows)
      : new Float64Array(rows));
    // The copy aligns the bytes for the wider array.
    aligned.set(bytes.subarray(start, at));
    const stored = new Stored(aligned.buffer, 0, rows);
    if (kind <= Kind.delta32) undoDeltas(stored, noneOf(kind), base, steps, values);
    else for (let i = 0; i < rows; i++) values[i] = canonical(stored[i] / steps);
  }
  if (at !== bytes.length) throw new RangeError('A block is longer than its rows.');
  return columns;
}
