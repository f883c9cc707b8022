export { METHOD_IDS, type MethodId } from './methods.js';
export type { ClockModel } from './problem.js';
export {
  type SatelliteInView,
  type SelectedSatellites,
  type SelectOptions,
  selectSatellites,
} from './select-satellites.js';
