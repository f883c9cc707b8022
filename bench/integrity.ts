import { mainDay } from './inputs.js';
import { alternate, analysis, PEER_LABEL, printTable, type Row, type Runner, ratio, rtklib } from './measure.js';

const ROUNDS = 3;

/** One station day with protection levels for every method, and `best-araim`. */
export function benchIntegrity(folder: string): void {
  const day = mainDay(folder);
  const run = (...flags: string[]): Runner =>
    analysis(folder, day, day.observations, 12, '--no-report', '--integrity', 'lpv-200', ...flags);
  const two = ['--systems', day.packed ? 'G,E' : 'G,R'];
  const [theirs, twoOnOne, twoOnAll, allOnOne, allOnAll] = alternate(
    [rtklib(folder, day), run(...two, '--jobs', '1'), run(...two), run('--jobs', '1'), run()],
    ROUNDS,
  );
  const rows: Row[] = [
    [PEER_LABEL, theirs],
    [`${two.join(' ')}, --jobs 1`, twoOnOne, ratio(twoOnOne, theirs, 'rnx2rtkp')],
    ['  on every core', twoOnAll, `${ratio(twoOnAll, theirs, 'rnx2rtkp')}  ${ratio(twoOnOne, twoOnAll, 'as fast')}`],
    ['every system, --jobs 1', allOnOne, ratio(allOnOne, theirs, 'rnx2rtkp')],
    ['  on every core', allOnAll, `${ratio(allOnAll, theirs, 'rnx2rtkp')}  ${ratio(allOnOne, allOnAll, 'as fast')}`],
  ];
  printTable(
    `${day.name}, N = 12, --integrity lpv-200`,
    rows.filter(([, { seconds }]) => seconds > 0),
  );
}
