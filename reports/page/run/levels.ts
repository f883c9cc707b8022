// A run's protection levels against their limits, over time.
import { type ProtectionLevels, worstRatio } from '../../../algorithms/integrity/levels.js';
import type { Method } from '../../../algorithms/method-table.js';
import type { Selection } from '../../../algorithms/selector.js';
import { INTEGRITY_CAUTION } from '../../text/integrity.js';
import type { TimeFigure, TimePanel } from '../draw/model.js';

const LEVELS: readonly { readonly key: keyof ProtectionLevels; readonly label: string; readonly axis: string }[] = [
  { key: 'vplM', label: 'Vertical protection level', axis: 'VPL, m' },
  { key: 'hplM', label: 'Horizontal protection level', axis: 'HPL, m' },
  { key: 'emtM', label: 'Effective monitor threshold', axis: 'EMT, m' },
  { key: 'accuracyM', label: 'Vertical accuracy, one sigma', axis: 'Accuracy, m' },
];

const GAPS = 'A gap is an epoch with no level.';

const levelColumn = (key: keyof ProtectionLevels): string => `level ${key}`;
const vplColumn = (method: string): string => `vpl ${method}`;
const ratioColumn = (method: string): string => `ratio ${method}`;

/** Keeps every method's VPL and worst ratio, and all four levels of one method. */
export class LevelRecord {
  private readonly featured: number;
  private readonly levelsM: readonly Float32Array[];
  private readonly vplsM: readonly Float32Array[];
  private readonly ratios: readonly Float32Array[];

  constructor(
    private readonly methods: readonly Method[],
    private readonly limits: ProtectionLevels,
    epochCount: number,
  ) {
    const wishes: ((method: Method) => boolean)[] = [
      ({ family }) => family === 'integrity',
      ({ family }) => family === 'own',
      ({ role }) => role !== 'floor',
    ];
    this.featured = wishes.map((isIt) => methods.findIndex(isIt)).find((at) => at >= 0) ?? 0;
    this.levelsM = LEVELS.map(() => new Float32Array(epochCount));
    this.vplsM = methods.map(() => new Float32Array(epochCount));
    this.ratios = methods.map(() => new Float32Array(epochCount));
  }

  add(epoch: number, selections: readonly Selection[]): void {
    for (const [at, { key }] of LEVELS.entries()) this.levelsM[at][epoch] = selections[this.featured].levels[key];
    for (const [i, { levels }] of selections.entries()) {
      this.vplsM[i][epoch] = levels.vplM;
      this.ratios[i][epoch] = worstRatio(levels, this.limits);
    }
  }

  /** For the timeline. */
  columns(): [name: string, values: Float32Array][] {
    const named = (name: string, values: Float32Array): [string, Float32Array] => [name, values];
    return [
      ...LEVELS.map(({ key }, at) => named(levelColumn(key), this.levelsM[at])),
      ...this.methods.flatMap(({ id }, i) => [
        named(vplColumn(id), this.vplsM[i]),
        named(ratioColumn(id), this.ratios[i]),
      ]),
    ];
  }

  figures(): TimeFigure[] {
    const { methods, limits } = this;
    const { id, colour } = methods[this.featured];
    const byMethod = (
      columnOf: (method: string) => string,
      scale: Pick<TimePanel, 'axis' | 'quantity' | 'limit'>,
    ): TimePanel[] =>
      methods.map((method) => ({
        label: method.id,
        colour: method.colour,
        column: columnOf(method.id),
        ...scale,
      }));
    const levels: TimeFigure = {
      kind: 'time',
      name: 'levels',
      title: `Protection levels of ${id}, against their limits`,
      note: `The dashed line is the limit. ${GAPS} ${INTEGRITY_CAUTION}`,
      panels: LEVELS.map(({ key, label, axis }) => ({
        label,
        colour,
        column: levelColumn(key),
        axis,
        quantity: 'metres',
        limit: limits[key],
      })),
    };
    const ratios: TimeFigure = {
      kind: 'time',
      name: 'levels-ratio',
      title: 'The worst of the four ratios of level to limit, by method',
      note: `All four limits hold where it is under the dashed line. ${GAPS} ${INTEGRITY_CAUTION}`,
      panels: byMethod(ratioColumn, { axis: 'Level / limit', quantity: 'ratio', limit: 1 }),
    };
    const vpls: TimeFigure = {
      kind: 'time',
      name: 'levels-vpl',
      title: 'Vertical protection level against its limit, by method',
      note: `The dashed line is the limit. ${GAPS} ${INTEGRITY_CAUTION}`,
      panels: byMethod(vplColumn, { axis: 'VPL, m', quantity: 'metres', limit: limits.vplM }),
    };
    return methods.length > 1 ? [levels, ratios, vpls] : [levels];
  }
}
