import * as fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { csv } from '../../src/main/export/csv.ts';

const written = (columns, rows, decimalComma) =>
  Buffer.concat([...csv({ columns, rows: rows.map((cells) => ({ cells })) }, decimalComma)]).toString();

test('figures are written as toFixed rounds them, without a negative zero', async () => {
  const figures = fc.oneof(
    fc.double({ min: -1e13, max: 1e13 }),
    fc.integer().map((thousandths) => thousandths / 1000),
    fc.integer({ min: -2000, max: 2000 }).map((thousandths) => thousandths / 1000),
    fc.constantFrom(NaN, Infinity, -0, 21_474_836.47, 21_474_836.48, 9.995),
  );
  await fc.assert(
    fc.property(fc.array(figures), fc.constantFrom(0, 1, 2, 7), fc.boolean(), (values, decimals, comma) => {
      const expected = values.map((value) =>
        Number.isFinite(value)
          ? value
              .toFixed(decimals)
              .replace(/^-([0.]+)$/, '$1')
              .replace('.', comma ? ',' : '.')
          : '',
      );
      const rows = values.map((value) => [value]);
      expect(
        written([{ name: 'x', type: decimals }], rows, comma)
          .split('\n')
          .slice(1, -1),
      ).toEqual(expected);
    }),
  );
});

test('a text longer than a piece of the file stays whole, and so do the rows around it', () => {
  const texts = ['short', 'ü"'.repeat(400_000), 'ü"'.repeat(400_000), 'a,b'];
  const columns = [
    { name: 'before', type: 0 },
    { name: 'text', type: 'text' },
    { name: 'after', type: 2 },
  ];
  const rows = texts.map((text, i) => [i, text, -i / 4]);
  expect(
    Papa.parse(written(columns, rows, false), { dynamicTyping: true, skipEmptyLines: true }).data.slice(1),
  ).toEqual(rows.map(([before, text, after]) => [before, text, after + 0]));
});
