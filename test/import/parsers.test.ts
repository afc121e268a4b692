import * as fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parseNumber } from '../../src/main/import/cells/numbers.ts';
import { openLog } from '../../src/main/import/open-log.ts';
import { RowReader } from '../../src/main/import/row-reader.ts';
import { linesOf, splitRows } from '../../src/main/import/tables/split.ts';
import { UserError } from '../../src/shared/errors.ts';
import { fuzzFactor } from '../support/seed.ts';
import { fileOf, imported } from './imported.ts';
import { csv, drive, gga, START_MS } from './logs.ts';

const LONG = { timeout: 120_000 * fuzzFactor };

test.each([
  ['-70,5', -70.5],
  ['−70.5', -70.5],
  ['70.5-', -70.5],
  ['(70.5)', -70.5],
  ['７０', 70],
  ['1 234,5', 1234.5],
  ['1.234,5', 1234.5],
  ['1,234,567', 1_234_567],
  ['48,123', 48.123],
  ['="12"', 12],
  ['', NaN],
  ['0x10', NaN],
  ['1e999', NaN],
  ['12 34', NaN],
  ['1.2.3', NaN],
])('the number "%s"', (cell, value) => expect(parseNumber(cell)).toBe(value));

test('rows split as Papa Parse writes them', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a1,;"\n\t é'), maxLength: 4 })
    .map((text) => text.trim());
  const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.property(rows, fc.constantFrom(',', ';', '\t'), (cells, delimiter) => {
      const lines = linesOf(Papa.unparse(cells, { delimiter }));
      expect(splitRows('', lines, delimiter).map((row) => row.cells)).toEqual(cells);
    }),
  );
});

/** Every row as the timeline gets it, and the account. */
async function rowsOf(path, options, fast) {
  const { table, layout } = await openLog(path, options);
  const taken = [];
  const take = (rows, count) =>
    taken.push(
      ['time', 'lat', 'lon', 'level', 'quality', 'channel', 'line'].map((name) => rows[name].slice(0, count)),
    );
  const reader = new RowReader(layout, options, { holdsAll: true }, { originFor: () => 0, take });
  expect(reader.jobs).toBeDefined();
  table.scan(fast ? reader : { read: (cells, line) => reader.read(cells, line) }, () => {});
  reader.timeline.end();
  return { taken, account: reader.account.close([], []) };
}

const STAMPS = [
  (ms) => (ms / 1000).toFixed(3),
  (ms) => ms,
  (ms) => new Date(ms).toISOString(),
  (ms) => new Date(ms).toISOString().replace('Z', '+02:00'),
  (ms) => new Date(ms).toISOString().slice(11, 19),
];

test('the byte scanner and the general reader agree', LONG, async () => {
  const digits = (most) => fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength: most });
  const number = fc.tuple(
    fc.constantFrom('', '-', '+', ' ', '"'),
    digits(3),
    fc.constantFrom('.', ',', ''),
    digits(20),
    fc.constantFrom('', '', ' ', 'e1', '"', ' dBm', '#'),
  );
  const junk = fc.string({ unit: fc.constantFrom(...'019.,;:-"# \t\r\n$Zé'), maxLength: 5 });
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(5),
    fc.oneof(
      number.map((parts) => parts.join('')),
      junk,
    ),
    fc.option(fc.nat(24)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...STAMPS),
      fc.constantFrom(',', ';', '\t', ' '),
      fc.boolean(),
      fc.array(edit, { maxLength: 8 }),
      async (stamp, delimiter, split, edits) => {
        const rows = drive(80).map(({ lat, lon, level }, i) =>
          ['ab'[i % 2], stamp(START_MS + i * 1750), lat, lon, level, i].map(String),
        );
        for (const [row, column, text, at] of edits) {
          const cells = rows[5 + (row % 75)];
          cells[column] =
            at === null ? text : cells[column].slice(0, at) + text + cells[column].slice(at + 1);
        }
        const path = fileOf(csv(['cell', 'time', 'lat', 'lon', 'dBm', 'snr'], rows, delimiter));
        const options = { split: split ? 'cell' : undefined };
        expect(await rowsOf(path, options, true)).toEqual(await rowsOf(path, options, false));
      },
    ),
  );
});

test('a log that fills the buffer several times reads the same', LONG, async () => {
  const padding = 'x'.repeat(150);
  const rows = Array.from({ length: 90_000 }, (_, i) => [
    STAMPS[2](START_MS + i * 50),
    i % 997 ? (48 + i * 1e-6).toFixed(6) : '',
    11.5,
    i % 1009 ? -60 - (i % 400) / 10 : '-',
    i % 40_000 === 39_999 ? `"\n${STAMPS[2](0)},1,1,1,"` : padding,
  ]);
  const path = fileOf(csv(['time', 'lat', 'lon', 'dBm', 'note'], rows));
  const [fast, general] = [await rowsOf(path, {}, true), await rowsOf(path, {}, false)];
  const bytes = ({ taken }) => Buffer.concat(taken.flat().map(({ buffer }) => Buffer.from(buffer)));
  expect(fast.account).toEqual(general.account);
  expect(bytes(fast).equals(bytes(general))).toBe(true);
});

test('damaged text imports soundly or is refused in words', LONG, async () => {
  const points = drive(15);
  const logs = [
    csv(
      ['Date', 'Time', 'Lat', 'Lon', 'Freq (MHz)', 'V/m'],
      points.map(({ iso, lat, lon }, i) => ['01/02/2024', iso.slice(11, 19), lat, lon, 98 + (i % 2), 0.1]),
      ';',
    ),
    csv(
      null,
      points.map(({ ms, lat, lon, level }) => [ms, lat, lon, level]),
    ),
    csv(
      null,
      points.map((point) => [gga(point), point.level]),
      ' ',
    ),
    csv(null, points.map(gga)),
  ];
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom('"', '\n', ',', ';', '9e99', '9'.repeat(30), '\0', '-', ':', '__proto__'),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...logs),
      fc.array(fc.tuple(fc.nat(900), fc.nat(60), piece), { maxLength: 10 }),
      async (log, edits) => {
        const damaged = edits.reduce(
          (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
          log,
        );
        const result = await imported(damaged).catch(
          (error) => expect(error).toBeInstanceOf(UserError) && undefined,
        );
        if (!result) return;
        if (result.channels.length) expect(result.channels.flat()).toHaveLength(result.meta.account.imported);
        for (const readings of result.channels)
          expect(
            readings.every(
              ({ tS, level }, i) => Number.isFinite(tS + level) && tS >= (readings[i - 1]?.tS ?? 0),
            ),
          ).toBe(true);
      },
    ),
  );
});
