import type { Map as LeafletMap } from 'leaflet';
import { LocateFixed } from 'lucide-react';
import { useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { DriveSummary, Place } from '../../shared/analysis/results.ts';
import type { ViewChoice } from '../../shared/analysis/view.ts';
import { legendsFor } from '../../shared/presentation/legends.ts';
import { call } from '../host/client.ts';
import { RouteMap } from '../map/RouteMap.tsx';
import { notify, notifyError } from '../state/notices.ts';
import { Button } from '../ui/Button.tsx';
import { Message } from '../ui/surfaces.tsx';
import { usePlannedRoute } from './guide.ts';
import { GuideKey, GuideLayers, NextWaypoint } from './GuideLayers.tsx';
import { KeyButton } from './KeyButton.tsx';
import { PlaceFields, PlacePicker, type Placing } from './PlacePicker.tsx';
import { useDrive } from './store.ts';

/** Fixed by the channel's first values, so that a colour means the same all through the drive. */
function useSteadyLegends({ channels }: DriveSummary, channel: number, second: ViewChoice['second'] = null) {
  const level = useDrive(({ firstValues }) => firstValues[channel]?.level);
  const quality = useDrive(({ firstValues }) => firstValues[channel]?.quality) ?? 0;
  return useMemo(() => {
    const { thresholdDb = null, quality: measure } = channels[channel].info;
    const around = level ?? thresholdDb ?? 0;
    const spread = measure?.kind === 'db' ? 15 : Math.abs(quality) || 1;
    return legendsFor(
      { channels },
      {
        view: { channel, second, thresholdDb, interval: 'lee', average: 'voltage', statistic: 'e50' },
        range:
          thresholdDb === null
            ? [around - 35, around + 25]
            : [Math.min(thresholdDb - 15, around), Math.max(thresholdDb + 35, around + 10)],
        secondRange: [quality - spread, quality + spread],
      },
    );
  }, [channels, channel, second, level, quality]);
}

function Correction({
  value,
  onChange,
  onClose,
}: {
  value: Placing;
  onChange(value: Placing): void;
  onClose(): void;
}) {
  const { lat, lon, heading } = value;
  const position = lat === undefined || lon === undefined ? undefined : { lat, lon, headingDeg: heading };
  return (
    <form
      className="drive-correction"
      aria-label="Correct the position"
      onSubmit={(event) => {
        event.preventDefault();
        if (position)
          call('drive.position', position).then(
            () => (notify('The position is corrected.'), onClose()),
            notifyError,
          );
      }}
    >
      <PlaceFields value={value} onChange={onChange} />
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" disabled={!position}>
        We are here now
      </Button>
    </form>
  );
}

interface Props {
  path: string;
  summary: DriveSummary;
  view: ViewChoice & { channel: number };
  place?: Place;
  revision: number;
  /** The operator's correction, while one is being made. */
  placing?: Placing;
  onPlacing(value: Placing | undefined): void;
}

export function LiveMap({ path, summary, view, place, revision, placing, onPlacing }: Props) {
  const [follow, setFollow] = useState(true);
  // Following begins once the map is there, or its first fit would zoom out again.
  const [map, setMap] = useState<LeafletMap | null>(null);
  // The route's first point comes a little after the first fix.
  const fix = useDrive(
    useShallow(({ status }) =>
      !place && status?.fix.state === 'valid'
        ? { lat: status.fix.lat, lon: status.fix.lon, headingDeg: NaN }
        : undefined,
    ),
  );
  const vehicle = map ? (place ?? fix) : undefined;
  const legends = useSteadyLegends(summary, view.channel, view.second);
  const { route, fault } = usePlannedRoute();
  const markers = useMemo(() => summary.events.filter(({ kind }) => kind === 'marker'), [summary]);
  return (
    <div className="drive-map" onKeyDown={({ key }) => key === 'Escape' && onPlacing(undefined)}>
      <RouteMap
        path={path}
        view={view}
        legends={legends}
        growth={revision}
        roads={summary.meta.roads}
        events={markers}
        ref={setMap}
        vehicle={vehicle}
        waiting={!vehicle && !placing}
        follow={follow && !placing}
        onFollow={setFollow}
        keyEntries={<GuideKey route={route} />}
      >
        <GuideLayers route={route} />
        {placing && <PlacePicker value={placing} onChange={onPlacing} />}
      </RouteMap>
      <div className="drive-map-top">
        {!placing && !place && !fix && <p className="drive-chip">Waiting for a position</p>}
        {!placing && place && route && <NextWaypoint path={path} route={route} place={place} />}
        {fault && <Message tone="warn">The planned route is not shown. {fault}</Message>}
        {!follow && !placing && (
          <KeyButton letter="F" kind="primary" icon={LocateFixed} onPress={() => setFollow(true)}>
            Back to the vehicle
          </KeyButton>
        )}
      </div>
      {placing && <Correction value={placing} onChange={onPlacing} onClose={() => onPlacing(undefined)} />}
    </div>
  );
}
