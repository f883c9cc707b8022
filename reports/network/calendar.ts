// A strip a station, with a mark a day.
import { escapeMarkup } from '../text/text.js';
import { stationPagePath } from './layout.js';
import type { NetworkDay } from './pooled.js';
import { completeness, isSparse, type StationFacts } from './station-facts.js';

/** By class: what it means, and the mark's height out of 10, so that colour is not all that tells them apart. */
const GRADES = {
  whole: ['99% of the epochs or more', 10],
  most: ['90 to 99%', 7],
  part: ['under 90%', 4],
  failed: ['failed or not run', 10],
} as const;

type DayGrade = keyof typeof GRADES;

function gradeOf(day: NetworkDay): DayGrade {
  if (day.status !== 'ok') return 'failed';
  return completeness(day) >= 0.99 ? 'whole' : completeness(day) >= 0.9 ? 'most' : 'part';
}

/** Up to so many dates, each day is a mark of its own with a gap beside it. Beyond, like days run together. */
const MOST_SINGLE_DAYS = 120;
const DAY_WIDTH_PX = 16;

function mark(grade: DayGrade, start: number, length: number): string {
  return `M${start} 10h${length}v-${GRADES[grade][1]}h-${length}`;
}

function drawing(width: number, paths: Partial<Record<DayGrade, string>>, label: string): string {
  const marks = Object.entries(paths).map(([grade, path]) => `<path class="${grade}" d="${path}"/>`);
  const role = label ? `role="img" aria-label="${label}"` : 'aria-hidden="true"';
  return `<svg viewBox="0 0 ${width} 10" preserveAspectRatio="none" ${role}>${marks.join('')}</svg>`;
}

function strip({ days }: StationFacts, dates: ReadonlyMap<string, number>): string {
  const grades = new Array<DayGrade | undefined>(dates.size);
  for (const day of days) grades[dates.get(day.date) ?? 0] = gradeOf(day);
  const paths: Partial<Record<DayGrade, string>> = {};
  const isByDay = dates.size <= MOST_SINGLE_DAYS;
  for (let start = 0, end = 1; start < grades.length; start = end++) {
    const grade = grades[start];
    while (!isByDay && end < grades.length && grades[end] === grade) end++;
    if (grade) paths[grade] = (paths[grade] ?? '') + mark(grade, start, isByDay ? 0.85 : end - start);
  }
  return drawing(
    dates.size,
    paths,
    `${grades.filter((grade) => grade === 'whole').length} of ${dates.size} days whole`,
  );
}

/** `isLinked` makes each name a link from the overview to the station's page. */
export function calendarHtml(
  stations: readonly StationFacts[],
  dates: ReadonlyMap<string, number>,
  isLinked: boolean,
): string {
  if (dates.size < 2) return '';
  const keys = (Object.keys(GRADES) as DayGrade[]).map(
    (grade) => `<span>${drawing(1, { [grade]: mark(grade, 0, 1) }, '')}${GRADES[grade][0]}</span>`,
  );
  const all = [...dates.keys()];
  const middle = all.length > 30 && !isSparse(dates) ? [all[all.length >> 1]] : [];
  // A short strip has no room for a date over each end.
  const ends = all.length < 12 ? [`${all[0]} to ${all[all.length - 1]}`] : [all[0], ...middle, all[all.length - 1]];
  const rows = stations.map((station) => {
    const name = escapeMarkup(station.name);
    const label = isLinked ? `<a href="${stationPagePath(station.station)}">${name}</a>` : `<span>${name}</span>`;
    return label + strip(station, dates);
  });
  const sparse = isSparse(dates) ? '<p class="note">Dates on which no station has a file are left out.</p>' : '';
  return `${sparse}<p class="note grades">${keys.join('')}<span>${drawing(1, {}, '')}no file</span></p>
<div class="calendar" style="--days-width:${DAY_WIDTH_PX * all.length}px"><div class="dates">${ends.map((date) => `<span>${date}</span>`).join('')}</div>
${rows.join('\n')}</div>`;
}
