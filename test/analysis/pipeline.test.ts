import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Drive } from '../../src/shared/analysis/drive.ts';
import { evaluate } from '../../src/shared/analysis/evaluate.ts';
import { mapLayer } from '../../src/shared/analysis/map-layer.ts';
import { readingRows, routeHead } from '../../src/shared/analysis/places.ts';
import { plotSeries } from '../../src/shared/analysis/plot-series.ts';
import { IntervalFlag } from '../../src/shared/analysis/results.ts';
import { driveSummary, stretchStatistics, viewSummary } from '../../src/shared/analysis/summary.ts';
import { longestFirst, weakStretches } from '../../src/shared/analysis/weak-stretches.ts';
import { lowerBound } from '../../src/shared/arrays.ts';
import { ReadingFlag, sliceColumns } from '../../src/shared/observations.ts';
import { driveOf, rayleighDb, START_UTC_MS, steadyDrive } from '../support/drives.ts';

const inside = (distanceM, fromM, toM) => distanceM >= fromM && distanceM < toM;
const ends = (stretches) => stretches.map(({ fromM, toM }) => [Math.round(fromM), Math.round(toM)]);
const twoChannels = [
  { name: 'A', frequencyHz: 900e6, unit: 'dBuV' },
  { name: 'B', frequencyHz: 100e6, unit: 'dBm' },
];

test('a drive watched as it grows ends with the figures of one read whole', async () => {
  const made = steadyDrive({
    lengthM: 600,
    readingAt: rayleighDb(3),
    hasFix: (tS) => tS < 20 || tS > 31,
    meta: { channels: twoChannels },
  });
  const figures = (drive, view) => [
    viewSummary(drive, view),
    evaluate(drive, view).rows(0, Infinity),
    mapLayer(drive, view, 4),
    driveSummary(drive),
  ];
  await fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 0, max: 600 }), { maxLength: 30 }),
      fc.constantFrom('lee', '25m', '100samples'),
      (cuts, interval) => {
        const view = { interval, thresholdDb: -2, second: 1 };
        const live = new Drive(made.meta);
        let fromS = 0;
        for (const toS of [...cuts.toSorted((a, b) => a - b).map((cut) => cut / 10), Infinity]) {
          const part = (columns) =>
            sliceColumns(columns, lowerBound(columns.tS, fromS), lowerBound(columns.tS, toS));
          live.push({ fixes: part(made.batch.fixes), readings: made.batch.readings.map(part) }, toS - 1e-6);
          mapLayer(live, view, 4);
          // Leaves `view` to start from another's intervals next time.
          if (cuts.length % 2)
            for (const less of [1, 2, 3]) evaluate(live, { ...view, thresholdDb: fromS - less });
          fromS = toS;
        }
        expect(JSON.stringify(figures(live, view))).toBe(JSON.stringify(figures(driveOf(made), view)));
      },
    ),
    { numRuns: 25 },
  );
});

test('every sample is in exactly one interval, however the route is cut', async () => {
  const drive = driveOf(
    steadyDrive({ readingAt: rayleighDb(4), readingsPerS: 30, hasFix: (tS) => tS < 40 || tS > 50 }),
  );
  const specs = fc.oneof(
    fc.integer({ min: 10, max: 20_000 }).map((dm) => `${dm / 10}m`),
    fc.integer({ min: 100, max: 10_000 }).map((n) => `${n}samples`),
  );
  await fc.assert(
    fc.property(specs, (interval) => {
      const rows = evaluate(drive, { interval }).rows(0, Infinity);
      expect(rows.reduce((sum, { n }) => sum + n, 0)).toBe(drive.channels[0].samples.length);
      expect(
        rows.every(
          (row, i) =>
            row.n > 0 && row.endM >= row.startM && (i === 0 || row.startM >= rows[i - 1].endM - 1e-9),
        ),
      ).toBe(true);
    }),
  );
});

describe('a gap in the track', () => {
  const made = steadyDrive({ hasFix: (tS) => tS <= 40 || tS >= 60 });
  const drive = driveOf(made);

  test('leaves its readings without a position', () => {
    expect(driveSummary(drive)).toMatchObject({
      readings: 10_000,
      gapM: expect.closeTo(200, 1),
      channels: [{ unplaced: 1999 }],
    });
    expect(readingRows(drive, 0, sliceColumns(made.batch.readings[0], 5000, 5001))[0]).toMatchObject({
      lat: NaN,
      distanceM: NaN,
      level: 40,
    });
  });

  test('is never drawn or counted as measured, even inside one interval', () => {
    const { pieces, route } = mapLayer(drive, { interval: '1000m' }, 1);
    expect([pieces.n.length, route.flags.length]).toEqual([2, 2]);
    expect(viewSummary(drive, { interval: '1000m' }).measuredM).toBeCloseTo(800, 1);
    expect(ends(weakStretches(evaluate(drive, { interval: '1000m', thresholdDb: 50 })))).toEqual([
      [0, 400],
      [600, 1000],
    ]);
    expect(evaluate(drive, { interval: '10000samples' }).count).toBe(2);
  });
});

describe('§10.3 a merged segment', () => {
  test('is a whole multiple of the interval, and not a median of medians', () => {
    // The three intervals' medians are 10, 10 and 50; most of the samples are 50.
    const drive = driveOf(
      steadyDrive({
        lengthM: 300,
        readingAt: (distanceM) => (distanceM < 200 && distanceM % 100 < 60 ? 10 : 50),
      }),
    );
    expect([...mapLayer(drive, { interval: '100m' }, 1).pieces.value]).toEqual([10, 10, 50]);
    expect(mapLayer(drive, { interval: '100m' }, 50)).toMatchObject({
      multiple: 5,
      pieces: { value: Float32Array.of(50) },
    });
  });

  test('carries a mark when it hides a weak interval', () => {
    const drive = driveOf(steadyDrive({ readingAt: (distanceM) => (inside(distanceM, 220, 240) ? 10 : 50) }));
    const { pieces } = mapLayer(drive, { interval: '20m', thresholdDb: 30 }, 20);
    expect([...pieces.flags].map((flags) => flags & (IntervalFlag.weak | IntervalFlag.hidesWeak))).toEqual([
      0,
      IntervalFlag.hidesWeak,
      0,
      0,
      0,
    ]);
  });

  test('has the second series of the same stretch', () => {
    const drive = driveOf(
      steadyDrive({
        lengthM: 200,
        meta: { channels: twoChannels },
        readingAt: (m, channel) => ({
          level: channel ? (m < 100 ? -60 : -80) : 40,
          quality: m < 100 ? 0.25 : 0.5,
        }),
      }),
    );
    expect([...mapLayer(drive, { interval: '100m', second: 1 }, 1).pieces.second]).toEqual([-60, -80]);
    expect([...mapLayer(drive, { interval: '100m', second: 'quality' }, 1).pieces.second]).toEqual([
      expect.closeTo(0.25, 2),
      expect.closeTo(0.5, 2),
    ]);
  });
});

test('§10.2 the plot marks weak stretches, and ends at the samples', () => {
  const drive = driveOf(
    steadyDrive({ lengthM: 2000, readingAt: (m) => (inside(m, 100, 150) || inside(m, 500, 700) ? 10 : 50) }),
  );
  const view = { interval: '50m', thresholdDb: 30 };
  const whole = plotSeries(drive, view, { fromM: 0, toM: 2000 }, 800);
  expect([ends(whole.weak), whole.samples]).toEqual([
    [
      [100, 150],
      [500, 700],
    ],
    undefined,
  ]);
  expect(ends(longestFirst(weakStretches(evaluate(drive, view))))).toEqual([
    [500, 700],
    [100, 150],
  ]);
  expect(plotSeries(drive, view, { fromM: 110, toM: 120 }, 800).samples.level).toEqual(
    new Float32Array(37).fill(10),
  );
});

test('a level on the threshold meets it, whatever the correction', () => {
  const drive = driveOf(
    steadyDrive({
      readingAt: () => -57.3,
      meta: {
        channels: [{ name: 'FM', frequencyHz: 98.9e6, unit: 'dBm', antennaFactor: 12.1, cableLoss: 1.4 }],
      },
    }),
  );
  expect(viewSummary(drive, { thresholdDb: 63.19 })).toMatchObject({
    weakM: 0,
    statistics: { sharePercent: 100 },
  });
  expect(viewSummary(drive, { thresholdDb: 63.2 })).toMatchObject({
    weakM: expect.closeTo(1000, 3),
    statistics: { sharePercent: 0 },
  });
});

test('impossible and stuck readings count for nothing; overloaded ones are marked', () => {
  const readingAt = (m) =>
    m < 100
      ? { level: -340, flags: ReadingFlag.impossible }
      : m < 200
        ? { level: 99, flags: ReadingFlag.stuck }
        : { level: 40, flags: m < 290 ? ReadingFlag.overload : 0 };
  const drive = driveOf(steadyDrive({ readingAt }));
  expect(viewSummary(drive).statistics).toMatchObject({ min: 40, max: 40 });
  expect(driveSummary(drive).channels[0].flagged).toMatchObject({ impossible: 1000, stuck: 1000 });
  expect(
    evaluate(drive, { interval: '500m' })
      .rows(0, 2)
      .map(({ flags }) => flags & IntervalFlag.overload),
  ).toEqual([1, 0]);
});

test('edits change the figures and can be undone', () => {
  const drive = driveOf(steadyDrive({ readingAt: (m) => (inside(m, 300, 400) ? 0 : 40) }));
  const before = viewSummary(drive);
  const edits = [
    { id: 1, kind: 'exclude', fromM: 299, toM: 401 },
    { id: 2, kind: 'calibration', channel: 0, antennaFactor: 20 },
  ];
  drive.setEdits(edits);
  expect(viewSummary(drive)).toMatchObject({
    measuredM: expect.closeTo(898, 3),
    statistics: { min: 60, max: 60 },
  });
  expect(stretchStatistics(evaluate(drive), { fromM: 300, toM: 400 })).toMatchObject({
    n: 0,
    mean: NaN,
    curve: [],
  });
  drive.setEdits([...edits, { id: 3, kind: 'revert', editId: 1 }, { id: 4, kind: 'revert', editId: 2 }]);
  expect(viewSummary(drive)).toEqual(before);
});

test('Lee fill is the share of recent cells that have a sample', () => {
  expect(
    routeHead(driveOf(steadyDrive({ readingsPerS: 20, meta: { channels: twoChannels } })), {}).leeFillPercent,
  ).toEqual([expect.closeTo(53, -0.5), 100]);
});

describe('times', () => {
  const startOf = (meta, shiftMs = 0) => {
    const made = steadyDrive({ lengthM: 50, meta });
    made.batch.fixes.utcMs = made.batch.fixes.utcMs.map((utcMs) => utcMs + shiftMs);
    return driveSummary(driveOf(made)).startTime;
  };
  const midnightMs = Date.UTC(2026, 4, 12);

  test('follow GNSS and not a wrong laptop clock', () =>
    expect(startOf({ originUtcMs: 0 })).toBe('2026-05-12T09:30:00.000Z'));
  test("take the laptop's date when the receiver sends none", () =>
    expect(startOf({ originUtcMs: START_UTC_MS + 3.6e6 }, -midnightMs)).toBe('2026-05-12T09:30:00.000Z'));
  test('invent no date for a log without one', () =>
    expect(startOf({ timeBasis: 'time-of-day' }, -midnightMs)).toBe('09:30:00.000Z'));
  test('are empty for a log without any', () => expect(startOf({ timeBasis: 'none' })).toBe(''));
});

test('a threshold is dropped when a first antenna factor changes the unit', () => {
  const drive = driveOf(
    steadyDrive({ lengthM: 50, meta: { channels: [{ name: 'A', unit: 'dBuV', thresholdDb: 30 }] } }),
  );
  const thresholdAfter = (edit) => (
    drive.setEdits([{ id: 1, kind: 'calibration', channel: 0, ...edit }]),
    viewSummary(drive).view.thresholdDb
  );
  expect([thresholdAfter({ cableLoss: 2 }), thresholdAfter({ antennaFactor: 20 })]).toEqual([30, null]);
});

test('an interval so short that the table would not fit in memory is refused', () => {
  const drive = driveOf(steadyDrive({ lengthM: 3e6, speedMps: 50, readingsPerS: 0.01 }));
  drive.channels[0].samples.length = 3e6;
  expect(() => evaluate(drive, { interval: '1m' })).toThrow(/Choose a longer interval/);
});

test.each(['200samples', '1000m'])(
  'route driven with no readings is not measured, in intervals of %s',
  (interval) => {
    const silent = (m) => m < 100 || inside(m, 480, 2500) || m > 2900;
    const drive = driveOf(steadyDrive({ lengthM: 3000, readingAt: (m) => (silent(m) ? NaN : 40) }));
    expect(ends(weakStretches(evaluate(drive, { interval, thresholdDb: 50 })))).toEqual([
      [100, 480],
      [2500, 2900],
    ]);
    expect(viewSummary(drive, { interval }).measuredM).toBeCloseTo(780, -0.7);
  },
);

test('no interval lies beyond the end of the route', () => {
  const channels = [{ name: 'A', frequencyHz: 100e6, unit: 'dBuV' }];
  const drive = driveOf(steadyDrive({ lengthM: 98.5, speedMps: 9.85, meta: { channels } }));
  expect(
    evaluate(drive, { interval: '99m' })
      .rows(0, 9)
      .map(({ n }) => n),
  ).toEqual([42]);
});

test('a clock that runs away from the fixes is tied afresh', () => {
  const made = steadyDrive({ lengthM: 300 });
  made.batch.fixes.utcMs = made.batch.fixes.tS.map((tS) => START_UTC_MS + tS * 1900);
  expect(driveOf(made).clock.utcMs(0) - START_UTC_MS).toBeLessThan(1000);
});

test('a view gives the same figures whichever views came before it', async () => {
  const made = steadyDrive({ lengthM: 300, readingAt: rayleighDb(5) });
  const drive = driveOf(made);
  const views = fc.record({
    interval: fc.constantFrom('lee', '50m'),
    average: fc.constantFrom('voltage', 'db'),
    statistic: fc.constantFrom('mean', 'min', 'e50', 'e75', 'share'),
    thresholdDb: fc.constantFrom(null, -2, -1),
  });
  await fc.assert(
    fc.property(
      views,
      (view) =>
        void expect(evaluate(drive, view).rows(0, 99)).toEqual(evaluate(driveOf(made), view).rows(0, 99)),
    ),
  );
});
