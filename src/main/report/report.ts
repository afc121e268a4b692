/** Lays a report out as pictures, which the preview shows and the PDF holds. */
import { writeFileSync } from 'node:fs';
import type { ReportRequest } from '../../shared/api/report.ts';
import { UserError, type Progress } from '../../shared/errors.ts';
import { Atlas, type ChosenMaps } from '../basemaps/atlas.ts';
import { checkOutputPath, writeWhole } from '../runtime/output-file.ts';
import { VERSION } from '../runtime/product.ts';
import { DIGEST_MARK } from '../sessions/digest.ts';
import { addChannel } from './channel-section.ts';
import { addConformity, addEquipment } from './equipment-section.ts';
import { addStatement, addTitle } from './first-page.ts';
import type { Flow } from './flow.ts';
import { drawMap, type Cartographer } from './map-figure.ts';
import { addDetailSheets, fitRoute, overview } from './maps.ts';
import { startPdf } from './pdf.ts';
import { addAccount, addDigests, addEdits, addEvents, addMethod } from './record-section.ts';
import { addStationery, blankFlow, readLogo } from './stationery.ts';
import { subjectOf, type Subject } from './subject.ts';
import { Typesetter } from './typesetter.ts';
import { addVerdict } from './verdict-section.ts';

const digestsOf = (subject: Subject) =>
  Promise.all([subject, ...subject.campaign].map(({ digest }) => digest));

async function addReport(
  flow: Flow,
  subject: Subject,
  request: ReportRequest,
  cartographer: Cartographer,
  progress: Progress,
) {
  const { summary, channels, judged } = subject;
  addStatement(flow, subject);
  const sheets = summary.bounds
    ? await overview(flow, flow.take(0, Infinity), subject, cartographer, request.detailSheets)
    : [];
  if (judged) await addVerdict(flow, subject, judged, cartographer);
  await addDetailSheets(flow, sheets, subject, cartographer, progress);
  for (const [i, channel] of channels.entries()) {
    progress(i / channels.length, 'Drawing the channels');
    await addChannel(flow, subject, channel, cartographer);
  }
  const digests = await digestsOf(subject);
  flow.endWith(() => {
    addEquipment(flow, subject);
    addConformity(flow, subject);
    addEvents(flow, subject);
    addEdits(flow, subject);
    if (summary.meta.account) addAccount(flow, summary.meta.account);
    addMethod(flow, subject);
    addDigests(flow, subject, digests);
  });
}

async function addMapView(
  flow: Flow,
  subject: Subject,
  { mapBounds }: ReportRequest,
  cartographer: Cartographer,
) {
  if (!subject.summary.bounds)
    throw new UserError('This session has no positions, so it has no map. Make the whole report instead.');
  const box = flow.take(0, Infinity);
  await drawMap(flow, box, fitRoute(flow, box, subject, subject.channels[0], mapBounds), cartographer);
}

export async function composeReport(request: ReportRequest, maps: ChosenMaps, progress: Progress) {
  const logo = request.logoPath ? readLogo(request.logoPath) : undefined;
  const atlas = new Atlas();
  try {
    // A map that was asked for and cannot be opened stops the report, and before the slow part.
    for (const file of maps.files) await atlas.file(file);
    const subject = await subjectOf(request, progress);
    const { meta } = subject.summary;
    const sessions = [subject, ...subject.campaign];
    const pdf = await startPdf();
    const flow = blankFlow(new Typesetter(pdf), request);
    const cartographer = { atlas, maps, roads: meta.roads, warnings: new Set<string>() };
    progress(0, 'Drawing the map');
    addTitle(flow, subject);
    await (request.mapBounds ? addMapView : addReport)(flow, subject, request, cartographer, progress);
    const title = request.mapBounds ? 'Coverage map' : 'Measurement along a route';
    const simulated = sessions.some(({ summary }) => summary.meta.simulated);
    const digests = await digestsOf(subject);
    addStationery(flow, {
      organisation: request.organisation || (logo ? '' : 'Fieldroute'),
      logo,
      title,
      name: meta.name,
      digest: digests[0],
      simulated,
    });
    const missing = [...flow.type.missing];
    if (missing.length)
      cartographer.warnings.add(
        `The report's font lacks ${missing.slice(0, 10).join(' ')}${missing.length > 10 ? ' and more' : ''}. Each is printed as its Unicode number.`,
      );
    const info = {
      Title: `${simulated ? 'SIMULATED: ' : ''}${meta.name}`,
      Author: request.organisation,
      Subject: `${title}, by Recommendation ITU-R SM.1708-1`,
      Keywords: digests.map((digest) => DIGEST_MARK + digest).join(' '),
      Creator: `Fieldroute ${VERSION}`,
    };
    return {
      pages: flow.pages,
      warnings: [...cartographer.warnings],
      toPdf: () => pdf.bytes(flow.pages, info, flow.bookmarks, progress),
    };
  } finally {
    atlas.close();
  }
}

export async function writeReport(
  request: ReportRequest,
  maps: ChosenMaps,
  output: { path: string; overwrite: boolean },
  progress: Progress,
) {
  // Also keeps a slip of the hand from overwriting the session or a map.
  if (!/\.pdf$/i.test(output.path))
    throw new UserError(
      `The report is a PDF, but ${output.path} is not named like one. End the name with .pdf.`,
    );
  checkOutputPath(output.path, output.overwrite);
  const report = await composeReport(request, maps, progress);
  await writeWhole(output.path, output.overwrite, async (partial) =>
    writeFileSync(partial, await report.toPdf()),
  );
  return report;
}
