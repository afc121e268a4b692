import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearLowerBound } from '../../src/shared/arrays.ts';
import { Samples } from '../../src/shared/method/sampling.ts';

test('the quick searches find what a plain one finds', async () => {
  const steps = fc.array(fc.constantFrom(1, 1, 1, 2, 9), { maxLength: 80, size: 'max' });
  const wanted = fc.oneof(fc.integer({ min: -2, max: 200 }), fc.constant(Infinity));
  await fc.assert(
    fc.property(steps, wanted, fc.nat(), fc.nat(), (rises, value, a, b) => {
      const cells = rises.map((_, i) => rises.slice(0, i + 1).reduce((sum, rise) => sum + rise));
      const [from, to] = [a, b].map((each) => each % (cells.length + 1)).sort((x, y) => x - y);
      const plain = from + cells.slice(from, to).filter((cell) => cell < value).length;
      const samples = Object.assign(new Samples(1), { cell: Uint32Array.from(cells), length: cells.length });
      expect(samples.indexOfCell(value, from, to)).toBe(plain);
      expect(nearLowerBound(Float64Array.from(cells), value, from, to)).toBe(plain);
    }),
  );
});
