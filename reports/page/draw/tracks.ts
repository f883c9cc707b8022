// The satellites' tracks over the whole span. A day's tracks cross too often to carry names, so each is drawn again alone.
import { USABLE } from '../../../src/sky/sky.js';
import { drawDensity } from './density.js';
import { BOLD, MIDDLE, point, px, stroke, text, widthOf } from './ink.js';
import { nameSkyMarks, shortName } from './labels.js';
import type { Drawing, Look, RunTimeline, TracksFigure, Viewport } from './model.js';
import { satellitesOf } from './packed-skies.js';
import { LEAST_LABELLED_PX, skyDisc, skyGrid, skyPoint } from './polar.js';

/** About 270 skies of five systems. */
const MOST_SPOTS = 12_000;
/** More satellites, or systems, are drawn as a density. Short tracks still serve for some hundreds. */
const MOST_ALONE = 180;
const MOST_TOGETHER = 600;
const MOST_SYSTEMS = 8;
/** As shares of the radius: points further apart are not joined, and a track within the second has room for a name. */
const LONGEST_STEP = 0.2;
const SHORT_TRACK = 0.35;
const USABLE_LOOK: Look = { label: 'usable', colour: '#999', widthPx: 0.6 };

/** On a disc of radius 1. */
interface Spot {
  readonly x: number;
  readonly y: number;
  readonly step: number;
  readonly isKept: boolean;
}

interface SkyTrack {
  readonly name: string;
  readonly group: number;
  readonly spots: Spot[];
}

function tracksOf({ skies, satellites }: RunTimeline, method: number): SkyTrack[] {
  const tracks = satellites.map(([name, group]): SkyTrack => ({ name: shortName(name), group, spots: [] }));
  const stride = Math.max(1, Math.ceil(skies.rows.length / skies.rowLength / MOST_SPOTS));
  for (let step = 0; step * stride < skies.ends.length; step++) {
    for (const { satellite, azimuthDeg, elevationDeg, status, isKept } of satellitesOf(skies, step * stride, method)) {
      if (status !== USABLE) continue;
      const [x, y] = skyPoint(azimuthDeg, Math.max(-3, elevationDeg), 1);
      tracks[satellite].spots.push({ x, y, step, isKept });
    }
  }
  return tracks.filter(({ spots }) => spots.length > 0);
}

/** A spot that joins no other is a line of no length, which its round cap shows as a dot. */
function pathOf(spots: readonly Spot[], radiusPx: number): string {
  const isJoined = (a: Spot | undefined, b: Spot | undefined): boolean =>
    a !== undefined && b !== undefined && b.step === a.step + 1 && Math.hypot(a.x - b.x, a.y - b.y) < LONGEST_STEP;
  let [path, drawn] = ['', spots[0]];
  for (let i = 0; i < spots.length; i++) {
    const spot = spots[i];
    const isStart = !isJoined(spots[i - 1], spot);
    const isNear = Math.hypot(spot.x - drawn.x, spot.y - drawn.y) * radiusPx < 3;
    if (!isStart && isNear && isJoined(spot, spots[i + 1])) continue;
    const at = point(spot.x * radiusPx, spot.y * radiusPx);
    path += isStart ? `M${at}h0` : `L${at}`;
    drawn = spot;
  }
  return path;
}

function staysWithin({ spots }: SkyTrack, share: number): boolean {
  return spots.every(({ x, y }) => Math.hypot(x - spots[0].x, y - spots[0].y) < share);
}

function keptOf({ spots }: SkyTrack): Spot[] {
  return spots.filter(({ isKept }) => isKept);
}

function lines(tracks: readonly SkyTrack[], colour: string, radiusPx: number, isDotted: boolean = false): string {
  const paths = (spotsOf: (track: SkyTrack) => Spot[]): string =>
    tracks.map((track) => pathOf(spotsOf(track), radiusPx)).join('');
  // A geostationary satellite, or any over a few minutes, hardly leaves a line.
  const dots = tracks
    .filter((track) => isDotted || staysWithin(track, 4 / radiusPx))
    .map((track) => {
      const style = keptOf(track).length > 0 ? `fill="${colour}"` : 'fill="#fff" stroke="#666"';
      const { x, y } = track.spots[track.spots.length - 1];
      return `<circle cx="${px(x * radiusPx)}" cy="${px(y * radiusPx)}" r="${radiusPx > 80 ? 3.5 : 2}" ${style}/>`;
    });
  const kept = `<path d="${paths(keptOf)}" ${stroke({ colour, widthPx: radiusPx > 80 ? 2.2 : 1.7 })}/>`;
  return `<path d="${paths(({ spots }) => spots)}" ${stroke(USABLE_LOOK)}/>${kept}${dots.join('')}`;
}

function placed(x: number, y: number, markup: string): string {
  return `<g transform="translate(${point(x, y)})">${markup}</g>`;
}

/** Short tracks share one sky, each named at its end. */
function drawTogether(tracks: readonly SkyTrack[], timeline: RunTimeline, widthPx: number): Drawing {
  const radiusPx = Math.min(widthPx, 520) / 2 - 22;
  const marks = tracks.map((track) => {
    const [{ x, y }, isKept] = [track.spots[track.spots.length - 1], keptOf(track).length > 0];
    const style = isKept ? BOLD : '';
    return { x: x * radiusPx, y: y * radiusPx, radiusPx: 3.5, label: track.name, style, isKey: isKept };
  });
  const byGroup = timeline.groups.map(({ colour }, i) =>
    lines(
      tracks.filter(({ group }) => group === i),
      colour,
      radiusPx,
      true,
    ),
  );
  const markup = skyGrid(radiusPx, timeline) + byGroup.join('') + nameSkyMarks(marks, radiusPx, radiusPx + 22);
  return { markup: placed(widthPx / 2, radiusPx + 20, markup), heightPx: 2 * radiusPx + 42 };
}

/** A sky for each system, then a small one for each satellite. */
function drawApart(tracks: readonly SkyTrack[], timeline: RunTimeline, widthPx: number): Drawing {
  const groups = [...new Set(tracks.map(({ group }) => group))];
  const perRow = Math.min(groups.length, Math.max(2, Math.floor(widthPx / (widthPx > 600 ? 190 : 125))));
  const cellPx = Math.min(320, widthPx / perRow);
  const rowPx = cellPx + 18;
  const overviews = groups.map((group, i) => {
    const { label, colour } = timeline.groups[group];
    const radiusPx = cellPx >= 190 ? cellPx / 2 - 15 : Math.min(LEAST_LABELLED_PX - 1, cellPx / 2 - 5);
    const own = tracks.filter((track) => track.group === group);
    const heading = text(0, -radiusPx - 17, label, `${MIDDLE} ${BOLD}`);
    const x = widthPx / 2 + ((i % perRow) - (perRow - 1) / 2) * cellPx;
    const y = Math.floor(i / perRow) * (rowPx + 6) + radiusPx + 30;
    return placed(x, y, heading + skyGrid(radiusPx, timeline) + lines(own, colour, radiusPx));
  });
  const top = Math.ceil(groups.length / perRow) * (rowPx + 6) + 4;

  const leastPx = Math.max(
    widthPx > 600 ? 60 : tracks.length > 60 ? 36 : 48,
    ...tracks.map(({ name }) => widthOf(name)),
  );
  const columns = Math.max(1, Math.floor(widthPx / leastPx));
  const smallPx = Math.min(70, widthPx / columns);
  const radiusPx = smallPx / 2 - 2;
  const horizon = timeline.horizon?.filter((_, i, all) => i % Math.ceil(all.length / 60) === 0 || i === all.length - 1);
  const disc = skyDisc(radiusPx, { maskDeg: timeline.maskDeg, horizon: horizon ?? null });
  const small = tracks.map((track, i) => {
    const markup = disc + lines([track], timeline.groups[track.group].colour, radiusPx);
    const y = top + Math.floor(i / columns) * (smallPx + 15) + smallPx / 2 + 12;
    return placed(((i % columns) + 0.5) * (widthPx / columns), y, text(0, -radiusPx - 3, track.name, MIDDLE) + markup);
  });
  return {
    markup: [...overviews, ...small].join('\n'),
    heightPx: top + Math.ceil(tracks.length / columns) * (smallPx + 15) + 2,
  };
}

export function drawTracks({ method }: TracksFigure, timeline: RunTimeline, { widthPx }: Viewport): Drawing {
  const tracks = timeline.satellites.length > MOST_TOGETHER ? undefined : tracksOf(timeline, method);
  const remarks = ['Thick or filled where kept, thin or open where only usable.'];
  if (tracks?.every((track) => staysWithin(track, SHORT_TRACK))) {
    return { ...drawTogether(tracks, timeline, widthPx), remarks };
  }
  if (tracks && tracks.length <= MOST_ALONE && new Set(tracks.map(({ group }) => group)).size <= MOST_SYSTEMS) {
    return { ...drawApart(tracks, timeline, widthPx), remarks };
  }
  return drawDensity(timeline, method, widthPx);
}
