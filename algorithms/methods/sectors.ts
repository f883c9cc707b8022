import type { Choose } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { TIE_TOLERANCE } from '../core/subset.js';
import { keepHighest } from './ranked.js';

/**
 * The highest third, and the lowest satellite in each of as many equal sectors of azimuth as there are places left.
 * The first sector is centred on the lowest satellite of all. An empty one then takes the free satellite that is
 * nearest to the horizon at its centre.
 */
export function sectors(problem: Problem): Choose {
  return (selection) => {
    const { count, east, north, elevationDeg } = problem.geometry.sky;
    keepHighest(elevationDeg, count, Math.round(problem.size / 3), selection);
    const free = new Set(Array(count).keys());
    for (let k = 0; k < selection.count; k++) free.delete(selection.indices[k]);
    const take = (satellite: number): void => {
      free.delete(satellite);
      selection.insert(satellite);
    };

    const lower = (a: number, b: number): number => (a < 0 || elevationDeg[b] < elevationDeg[a] ? b : a);
    const lowest = [...free].reduce(lower);
    const firstRad = Math.atan2(east[lowest], north[lowest]);
    const lowestIn: number[] = Array(problem.size - selection.count).fill(-1);
    const widthRad = (2 * Math.PI) / lowestIn.length;
    for (const i of free) {
      // A satellite on a border belongs to the clockwise sector, however its azimuth was rounded.
      const turns = Math.round((Math.atan2(east[i], north[i]) - firstRad) / widthRad + TIE_TOLERANCE);
      const sector = (turns + lowestIn.length) % lowestIn.length;
      lowestIn[sector] = lower(lowestIn[sector], i);
    }
    for (const satellite of lowestIn) if (satellite >= 0) take(satellite);

    for (const [sector, satellite] of lowestIn.entries()) {
      if (satellite >= 0) continue;
      const [sin, cos] = [Math.sin(firstRad + sector * widthRad), Math.cos(firstRad + sector * widthRad)];
      const nearness = (i: number): number => east[i] * sin + north[i] * cos;
      take([...free].reduce((a, b) => (nearness(b) > nearness(a) + TIE_TOLERANCE ? b : a)));
    }
  };
}
