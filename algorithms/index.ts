export type { ClockModel } from './core/problem.js';
export { METHOD_IDS, type MethodId } from './method-table.js';
export {
  type SatelliteInView,
  type SelectedSatellites,
  type SelectOptions,
  selectSatellites,
} from './select-satellites.js';
