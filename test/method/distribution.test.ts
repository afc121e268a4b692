import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Distribution, meanConfidenceDb } from '../../src/shared/method/distribution.ts';
import { rayleighDb } from '../support/drives.ts';

const distribution = new Distribution();
const of = (centiDb) => distribution.load(Int16Array.from(centiDb), 0, centiDb.length);
const fade = rayleighDb(7);
const rayleigh = Int16Array.from({ length: 1_000_000 }, () => Math.round(fade() * 100));

test('§9.2 gives the closed-form figures of Rayleigh fading', () => {
  const all = of(rayleigh);
  expect(all.meanDb('power')).toBeCloseTo(0, 1);
  expect(all.meanDb('voltage')).toBeCloseTo(-1.05, 1);
  expect(all.meanDb('db')).toBeCloseTo(-2.51, 1);
  for (const [percent, levelDb] of [
    [1, 6.63],
    [10, 3.62],
    [50, -1.59],
    [90, -9.77],
    [99, -19.98],
  ]) {
    expect(Math.abs(all.exceededDb(percent) - levelDb)).toBeLessThan(0.1);
  }
  expect(all.sharePercent(0)).toBeCloseTo(100 / Math.E, 0);
});

test('§7 the voltage mean of 50 samples is within 1 dB 88 % of the time, and within its stated confidence 90 %', () => {
  const shareWithin = (average, trueDb, marginDb) => {
    let within = 0;
    for (let from = 0; from < rayleigh.length; from += 50) {
      if (Math.abs(distribution.load(rayleigh, from, from + 50).meanDb(average) - trueDb) <= marginDb)
        within++;
    }
    return within / (rayleigh.length / 50);
  };
  expect(Math.abs(shareWithin('voltage', -1.05, 1) - 0.88)).toBeLessThan(0.01);
  for (const [average, trueDb] of Object.entries({ voltage: -1.05, power: 0, db: -2.51 })) {
    expect(Math.abs(shareWithin(average, trueDb, meanConfidenceDb(50, average)) - 0.9)).toBeLessThan(0.01);
  }
});

const levels = fc.array(
  fc.oneof(fc.integer({ min: -32_700, max: 32_700 }), fc.integer({ min: -3, max: 3 })),
  { minLength: 1, maxLength: 200, size: 'max' },
);

test('§9.2.2 agrees with sorting, for few samples and for many', async () => {
  await fc.assert(
    fc.property(
      levels,
      fc.constantFrom(1, 20, 400),
      fc.integer({ min: 0, max: 100 }),
      (some, times, percent) => {
        const centiDb = Array.from({ length: times }, (_, i) => some.map((level) => level + (i % 7))).flat();
        const sorted = centiDb.toSorted((a, b) => a - b);
        const position = (1 - percent / 100) * (sorted.length - 1);
        const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
        expect(of(centiDb).exceededDb(percent)).toBeCloseTo(
          (below + (above - below) * (position % 1)) / 100,
          6,
        );
        expect(of(centiDb).sharePercent(centiDb[0] / 100)).toBeCloseTo(
          (100 * centiDb.filter((each) => each >= centiDb[0]).length) / centiDb.length,
          9,
        );
      },
    ),
  );
});

test('§9.2.1 min ≤ dB mean ≤ voltage mean ≤ power mean ≤ max', async () => {
  await fc.assert(
    fc.property(levels, (centiDb) => {
      const all = of(centiDb);
      const chain = [
        all.exceededDb(100),
        all.meanDb('db'),
        all.meanDb('voltage'),
        all.meanDb('power'),
        all.exceededDb(0),
      ];
      chain.slice(1).forEach((value, i) => expect(value).toBeGreaterThanOrEqual(chain[i] - 1e-9));
    }),
  );
});
