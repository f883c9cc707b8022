export { modelledCn0DbHz, NOISE_MODELS, type NoiseModel, sigmaM } from '../../algorithms/core/noise.js';
