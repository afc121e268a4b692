import { LocateFixed } from 'lucide-react';
import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useMapEvents } from 'react-leaflet';
import { IntervalFlag, type MapLayer, type PlacedEvent } from '../../shared/analysis/results.ts';
import type { ViewChoice } from '../../shared/analysis/view.ts';
import { allFlags } from '../../shared/drawing/flag-marks.ts';
import type { Projection } from '../../shared/drawing/pixel-lines.ts';
import type { legendsFor } from '../../shared/presentation/legends.ts';
import { call } from '../host/client.ts';
import { useTheme } from '../state/settings.ts';
import { Button } from '../ui/Button.tsx';
import { Message } from '../ui/surfaces.tsx';
import { CanvasLayer, type PaintedElsewhere } from './CanvasLayer.tsx';
import { FlagEntries, KeyEntry, Legend } from './Legend.tsx';
import { MapFrame, type MapFrameProps } from './MapFrame.tsx';
import { EventPins, VehicleArrow, type Vehicle } from './Pins.tsx';
import { routePainter, routePicture } from './route-picture.ts';
import { themeInks } from './strokes.ts';
import { useRoute } from './use-route.ts';
import { useViewport, type Viewport } from './use-viewport.ts';

export type Legends = ReturnType<typeof legendsFor>;

interface Props extends Pick<MapFrameProps, 'bounds' | 'roads' | 'waiting' | 'tools' | 'ref'> {
  path: string;
  view: ViewChoice;
  /** From `legendsFor`. Without a first one the route is drawn uncoloured. */
  legends: Legends;
  /** A new value asks for the line again: the drive has been edited. */
  revision?: unknown;
  /** For a drive that is being recorded: a new value asks for what it has gained. */
  growth?: unknown;
  /** Markers and alarms among them get a pin. */
  events?: readonly PlacedEvent[];
  vehicle?: Vehicle;
  follow?: boolean;
  /** Adds the follow button. Dragging or fitting the map ends following. */
  onFollow?(follow: boolean): void;
  /** More `KeyEntry`s, for what the children draw. */
  keyEntries?: ReactNode;
  /** The line has arrived for the present view and viewport. */
  onAnswer?(layer: MapLayer): void;
  children?: ReactNode | ((layer: MapLayer) => ReactNode);
}

function Watch({ onViewport, onDrag }: { onViewport(viewport: Viewport): void; onDrag(): void }) {
  const viewport = useViewport();
  useLayoutEffect(() => onViewport(viewport), [onViewport, viewport]);
  useMapEvents({ dragstart: onDrag });
  return null;
}

const flagsOf = (layer?: MapLayer) =>
  layer ? allFlags(layer.pieces.flags) | allFlags(layer.route.flags) : 0;

/** `ahead` gives the line of another map view, if it is worth asking for now. */
function usePaint(
  layer: MapLayer | undefined,
  { first, second }: Legends,
  ahead?: (viewport: Viewport) => Promise<MapLayer> | undefined,
): PaintedElsewhere | undefined {
  const latestAhead = useRef(ahead);
  useLayoutEffect(() => void (latestAhead.current = ahead));
  // Legends are made anew more often than their colours change.
  const scales = JSON.stringify({ first: first?.scale, second: second?.scale });
  return useMemo(() => {
    const paint = (line: MapLayer, projection: Projection) =>
      routePicture({ layer: line, ...JSON.parse(scales), inks: themeInks() }, projection);
    return (
      layer && {
        picture: (projection) => paint(layer, projection),
        ahead: (projection, viewport) =>
          latestAhead.current?.(viewport)?.then((line) => paint(line, projection)),
      }
    );
  }, [layer, scales]);
}

/** A session's route as §10.3 draws it, at the resolution that suits the zoom. */
export function RouteMap(props: Props) {
  const { path, view, legends, revision, growth, events = [], vehicle, follow, onFollow, children } = props;
  const [viewport, setViewport] = useState<Viewport>();
  const query = useRoute(viewport ? { path, view, ...viewport } : null, revision, growth);
  const { data: layer, tail } = query;
  const answered = useEffectEvent((answer: MapLayer) => props.onAnswer?.(answer));
  useLayoutEffect(() => void (layer && !query.stale && answered(layer)), [layer, query.stale]);

  const [theme] = useTheme();
  useEffect(() => void routePainter.start(), []);
  // Not while a real answer is awaited, nor for a map that follows a vehicle.
  const paint = usePaint(layer, legends, (other) =>
    query.stale || growth !== undefined ? undefined : call('review.map', { path, view, ...other }),
  );
  const paintTail = usePaint(tail, legends);
  const flags = flagsOf(layer) | flagsOf(tail);
  const pinned = (kind: string) => events.some((event) => event.kind === kind && event.place);

  return (
    <MapFrame
      label="Map of the route"
      ref={props.ref}
      bounds={props.bounds}
      roads={props.roads}
      waiting={props.waiting}
      onFit={() => onFollow?.(false)}
      tools={
        <>
          {onFollow && (
            <Button
              icon={LocateFixed}
              label="Follow the vehicle"
              aria-pressed={Boolean(follow)}
              onClick={() => onFollow(!follow)}
            />
          )}
          {props.tools}
        </>
      }
      corner={
        <>
          {query.error && <Message tone="bad">{query.error}</Message>}
          {legends.first && <Legend legend={legends.first} />}
          {legends.second && (
            <Legend legend={{ ...legends.second, subtitle: `${legends.second.subtitle}; right-hand line` }} />
          )}
          {layer && (
            <p className="map-resolution muted">
              {layer.resolution.replace(/(?<=\d) (?=λ|k?m\b)/g, '\u00a0')}
            </p>
          )}
          <ul className="map-key">
            <FlagEntries flags={flags} />
            {Boolean(flags & IntervalFlag.reckoned) && <KeyEntry sign="reckoned">Dead reckoning</KeyEntry>}
            {props.keyEntries}
            {pinned('marker') && <KeyEntry sign="marker">Marker</KeyEntry>}
            {pinned('alarm') && <KeyEntry sign="alarm">Alarm</KeyEntry>}
          </ul>
        </>
      }
    >
      <Watch onViewport={setViewport} onDrag={() => onFollow?.(false)} />
      {paint && <CanvasLayer key={theme} name="route" paint={paint} answersMoves />}
      {paintTail && (
        <CanvasLayer key={`tail ${theme}`} name="tail" zIndex={110} paint={paintTail} answersMoves />
      )}
      {events.length > 0 && <EventPins events={events} />}
      {vehicle && <VehicleArrow vehicle={vehicle} follow={follow} />}
      {typeof children === 'function' ? layer && children(layer) : children}
    </MapFrame>
  );
}
