/** What happened to the data: events on the way, edits at the desk, the import, the method and the digest. */
import { basename } from 'node:path';
import { AVERAGE_LABELS } from '../../shared/method/interval-spec.ts';
import { accountSummary, remarkLines } from '../../shared/presentation/account.ts';
import { describeEdit } from '../../shared/presentation/edits.ts';
import { formatCount, formatNumber, formatTime } from '../../shared/presentation/format.ts';
import { editsInForce, type ImportAccount } from '../../shared/session.ts';
import { VERSION } from '../runtime/product.ts';
import type { Flow } from './flow.ts';
import type { Subject } from './subject.ts';
import { INK } from './typesetter.ts';

const MOST_EVENTS = 300;
const MOST_LINE_RANGES = 12;

export function addEvents(flow: Flow, { summary: { events, meta } }: Subject): void {
  if (!events.length && meta.origin === 'imported') return;
  flow.section('Events', events.length ? 50 : 14);
  if (!events.length) return flow.paragraph('No event was logged.');
  let markers = 0;
  flow.table(
    [
      { title: 'Time', width: 118 },
      { title: 'At, km', width: 50, right: true },
      { title: 'Kind', width: 74 },
      { title: 'Event' },
    ],
    events.slice(0, MOST_EVENTS).map(({ time, place, kind, message }) => {
      const name = kind[0].toUpperCase() + kind.slice(1).replace('-', ' ');
      return [
        formatTime(time),
        formatNumber((place?.distanceM ?? NaN) / 1000, 3),
        kind === 'alarm'
          ? { text: name, colour: INK.bad }
          : kind === 'marker'
            ? `${name} ${++markers}`
            : name,
        message,
      ];
    }),
  );
  const rest = events.slice(MOST_EVENTS);
  if (!rest.length) return;
  const alarms = formatCount(rest.filter(({ kind }) => kind === 'alarm').length, 'alarm');
  flow.paragraph(
    `Not listed: ${formatCount(rest.length, 'later event')}, with ${alarms}. "fieldroute info --json" gives them all.`,
  );
}

export function addEdits(flow: Flow, { summary: { edits, meta } }: Subject): void {
  flow.section('Edits', edits.length ? 50 : 14);
  if (!edits.length)
    return flow.paragraph('Nothing was excluded, and no calibration was changed after the drive.');
  const inForce = new Set(editsInForce(edits));
  flow.table(
    [
      { title: 'No.', width: 28, right: true },
      { title: 'Time', width: 118 },
      { title: 'Change' },
      { title: 'Reason' },
      { title: 'State', width: 50 },
    ],
    edits.map((edit) => [
      String(edit.id),
      formatTime(new Date(edit.utcMs).toISOString()),
      describeEdit(edit, meta),
      edit.reason,
      inForce.has(edit) ? 'In force' : edit.kind === 'revert' ? '' : 'Undone',
    ]),
  );
}

export function addAccount(flow: Flow, account: ImportAccount): void {
  const { files, remarks, notes } = account;
  flow.section('Import');
  flow.facts([
    ['Files', files.join('\n')],
    ['Rows', accountSummary(account)],
    ['How it was read', notes.join('\n')],
  ]);
  flow.table(
    [
      { title: 'Outcome', width: 56 },
      { title: 'Rows', width: 56, right: true },
      { title: 'Reason' },
      { title: 'Lines' },
    ],
    remarks.map((remark) => [
      remark.outcome === 'skipped' ? 'Skipped' : 'Flagged',
      formatNumber(remark.count),
      remark.reason,
      remarkLines(remark, MOST_LINE_RANGES),
    ]),
  );
}

export function addMethod(flow: Flow, { channels, summary }: Subject): void {
  if (!channels.some(({ intervals }) => intervals)) return;
  flow.section('How the figures were obtained');
  flow.facts([
    [
      'Level (§3)',
      'Each reading is corrected by the sum given under its channel. Only a level with an antenna factor in it is called field strength.',
    ],
    [
      'Position (§8)',
      `Distance is from ${summary.distanceMethod}. A reading is placed by its time between two positions. Nothing is interpolated across a gap in the track, and a parked vehicle adds no distance.`,
    ],
    [
      'Samples (§7)',
      'The route is cut into cells of 0.8 λ, or of 1 m when the frequency is unknown. A cell takes the one reading nearest its centre, or stays empty, so a stop weighs no more than any other spot. Overloaded and noise-floor readings are used and marked; impossible, stuck and excluded ones are not used.',
    ],
    ['Mean (§9.2.1)', `The arithmetic ${AVERAGE_LABELS[channels[0].view.average]}, given in dB.`],
    ['Exceedance (§9.2.2)', 'E(p) is the level exceeded by p % of the samples. E50 is the median.'],
    [
      'Below the threshold',
      channels.some(({ threshold }) => threshold) &&
        'An interval is below the threshold when its statistic is. The share of the route is by the length of the measured intervals, less gaps and exclusions; a road driven twice counts twice. The share of samples is of single samples, fading included, and so differs from it.',
    ],
    [
      'Map and plot (§10)',
      'A drawn segment is a whole number of intervals, worked out from its own samples. A colour class includes its lower bound. Where a road was driven more than once, the lowest class lies on top, or the highest under a ceiling.',
    ],
  ]);
}

export function addDigests(flow: Flow, subject: Subject, digests: string[]): void {
  flow.section('Digest of the observations', 85);
  flow.paragraph(
    'This SHA-256 digest covers every reading, fix, motion record and event. It does not cover the calibration, the other settings or the edits, which are listed in this report. ' +
      'To check a session against this report, run: fieldroute verify SESSION REPORT.pdf',
  );
  flow.facts([
    ...[subject, ...subject.campaign].flatMap(({ path }, i): [string, string][] => [
      ['Session file', basename(path)],
      ['SHA-256', digests[i]],
    ]),
    ['Report made', `${new Date().toISOString().slice(0, 10)}, by Fieldroute ${VERSION}`],
  ]);
}
