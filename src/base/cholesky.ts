/** Solves A x = b for each b, by Cholesky's method. `matrix` is A by rows, and is overwritten. NaN if A is singular. */
export function solvePositiveDefinite(matrix: Float64Array, rights: readonly (readonly number[])[]): number[][] {
  const size = Math.sqrt(matrix.length);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k];
      matrix[i * size + j] = i === j ? Math.sqrt(sum) : sum / matrix[j * size + j];
    }
  }
  return rights.map((right) => {
    const x = [...right];
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= matrix[i * size + k] * x[k];
      x[i] /= matrix[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= matrix[k * size + i] * x[k];
      x[i] /= matrix[i * size + i];
    }
    return x;
  });
}
