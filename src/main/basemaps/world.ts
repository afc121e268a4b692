/** The built-in outline of the world, from Natural Earth. */
import { metresPerPixel, worldX, worldY, type Frame } from '../../shared/drawing/frame.ts';
import { featureOf, type Feature } from './scene.ts';

export const WORLD_CREDIT = 'Outline: Natural Earth';

/** The coast is out by up to a kilometre or two. Any closer, it would put a seaside road in the sea. */
const CLOSEST_M_PER_PX = 100;
const FINE_BELOW_M_PER_PX = 500;
const SMALLEST_NAMED_PX = 45;

/** TopoJSON. A ring lists arcs, with `~index` for one that is run backwards. An arc lists steps on a grid. */
interface Topology {
  transform: { scale: number[]; translate: number[] };
  arcs: number[][][];
  objects: {
    countries: {
      geometries: (({ type: 'Polygon'; arcs: number[][] } | { type: 'MultiPolygon'; arcs: number[][][] }) & {
        properties: { name?: string };
      })[];
    };
  };
}

/** Straight to the world's x and y: topojson-client's array for each point takes a second. */
function projectedArcs({ transform: { scale, translate }, arcs }: Topology): Float64Array[] {
  return arcs.map((steps) => {
    const arc = new Float64Array(2 * steps.length);
    for (let i = 0, column = 0, row = 0; i < steps.length; i++) {
      arc[2 * i] = worldX((column += steps[i][0]) * scale[0] + translate[0]);
      arc[2 * i + 1] = worldY((row += steps[i][1]) * scale[1] + translate[1]);
    }
    return arc;
  });
}

/** A line that crosses 180° carries on past it. A ring around the South Pole is closed along the map's foot. */
function stitched(arcs: Float64Array[], indices: number[], ring: boolean): Float64Array {
  const points: number[] = [];
  for (const index of indices) {
    const arc = arcs[index < 0 ? ~index : index];
    for (let i = points.length ? 2 : 0; i < arc.length; i += 2) {
      const at = index < 0 ? arc.length - 2 - i : i;
      const turns = points.length ? Math.round(points[points.length - 2] - arc[at]) : 0;
      points.push(arc[at] + turns, arc[at + 1]);
    }
  }
  const lastX = points[points.length - 2];
  if (ring && Math.abs(lastX - points[0]) > 0.5) points.push(lastX, 1, points[0], 1);
  return new Float64Array(points);
}

function centroid(ring: Float64Array): { at: Float64Array; area: number } {
  let [area, x, y] = [0, 0, 0];
  for (let i = 2; i < ring.length; i += 2) {
    const cross = ring[i - 2] * ring[i + 1] - ring[i] * ring[i - 1];
    area += cross / 2;
    x += (ring[i - 2] + ring[i]) * cross;
    y += (ring[i - 1] + ring[i + 1]) * cross;
  }
  return { at: Float64Array.of(x / (6 * area), y / (6 * area)), area: Math.abs(area) };
}

function outlineOf({ default: json }: { default: unknown }) {
  const topology = json as Topology;
  const arcs = projectedArcs(topology);
  /** For each arc, how many countries it bounds. */
  const sides = new Uint8Array(arcs.length);
  const features = [featureOf('sea', [Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1)])];
  const names: { area: number; label: Feature }[] = [];
  for (const country of topology.objects.countries.geometries) {
    const shape = country.type === 'Polygon' ? [country.arcs] : country.arcs;
    for (const index of new Set(shape.flat(2).map((each) => Math.max(each, ~each)))) sides[index]++;
    const polygons = shape.map((rings) => rings.map((ring) => stitched(arcs, ring, true)));
    for (const rings of polygons) features.push(featureOf('land', rings));
    const { at, area } = polygons
      .map(([outer]) => centroid(outer))
      .reduce((a, b) => (b.area > a.area ? b : a));
    names.push({ area, label: featureOf('country', [at], [country.properties.name]) });
  }
  sides.forEach(
    (count, index) => count > 1 && features.push(featureOf('border', [stitched(arcs, [index], false)])),
  );
  return { features, names: names.sort((a, b) => b.area - a.area) };
}

let coarse: Promise<ReturnType<typeof outlineOf>> | undefined;
let fine: typeof coarse;

export async function worldFeatures(frame: Frame): Promise<Feature[]> {
  const resolution = metresPerPixel(frame);
  if (resolution < CLOSEST_M_PER_PX) return [];
  const { features, names } = await (resolution < FINE_BELOW_M_PER_PX
    ? (fine ??= import('world-atlas/countries-10m.json', { with: { type: 'json' } }).then(outlineOf))
    : (coarse ??= import('world-atlas/countries-50m.json', { with: { type: 'json' } }).then(outlineOf)));
  const named = names.filter(({ area }) => Math.sqrt(area) * frame.scale > SMALLEST_NAMED_PX);
  return [...features, ...named.map(({ label }) => label)];
}
