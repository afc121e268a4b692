/** The second series of §1. `ber` is a ratio; `db` is SNR, RSRQ and the like; `number` is anything else. */
export const QUALITY_KINDS = ['ber', 'rxqual', 'db', 'delay-spread', 'number'] as const;
export type QualityKind = (typeof QUALITY_KINDS)[number];

export const QUALITY_LABELS: Record<QualityKind, string> = {
  ber: 'BER',
  rxqual: 'RXQUAL',
  db: 'SNR (dB)',
  'delay-spread': 'Delay spread (µs)',
  number: 'Quality',
};

/** Each RXQUAL class doubles the BER; class 0 ends at 0.2 %. */
const RXQUAL_0_BER = 0.002 / Math.SQRT2;

export const rxqualToBer = (rxqual: number): number => RXQUAL_0_BER * 2 ** rxqual;

/** Not rounded to a class. */
export const berToRxqual = (ber: number): number => Math.min(7, Math.max(0, Math.log2(ber / RXQUAL_0_BER)));

/** The mean of the values that are present. RXQUAL is averaged as the bit-error ratio that it stands for. */
export function meanQuality(kind: QualityKind, values: ArrayLike<number>, from: number, to: number): number {
  const isClass = kind === 'rxqual';
  let sum = 0;
  let n = 0;
  for (let i = from; i < to; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += isClass ? rxqualToBer(values[i]) : values[i];
    n++;
  }
  return isClass ? berToRxqual(sum / n) : sum / n;
}
