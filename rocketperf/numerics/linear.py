"""Small dense linear systems. At these sizes a LAPACK call costs more than the arithmetic."""

from rocketperf.numerics.jit import Floats, Ints, routine


@routine
def lu_factor(matrix: Floats, size: int, pivots: Ints) -> None:
    """Overwrite the leading `size` rows and columns with their LU factors. The diagonal holds reciprocals.

    A singular matrix gives solutions that are not finite.
    """
    for k in range(size):
        best = k
        for i in range(k + 1, size):
            if abs(matrix[i, k]) > abs(matrix[best, k]):
                best = i
        pivots[k] = best
        if best != k:
            for j in range(size):
                matrix[k, j], matrix[best, j] = matrix[best, j], matrix[k, j]
        matrix[k, k] = 1.0 / matrix[k, k]
        pivot_row = matrix[k, k + 1 : size]
        for i in range(k + 1, size):
            if matrix[i, k] != 0.0:
                factor = matrix[i, k] * matrix[k, k]
                matrix[i, k] = factor
                row = matrix[i, k + 1 : size]
                for j in range(row.size):
                    row[j] -= factor * pivot_row[j]


@routine
def lu_solve(factors: Floats, size: int, pivots: Ints, vector: Floats) -> None:
    """Overwrite the first `size` entries of `vector` with the solution."""
    for i in range(size):
        total = vector[pivots[i]]
        vector[pivots[i]] = vector[i]
        for j in range(i):
            total -= factors[i, j] * vector[j]
        vector[i] = total
    for i in range(size - 1, -1, -1):
        total = vector[i]
        row, known = factors[i, i + 1 : size], vector[i + 1 : size]
        for j in range(row.size):
            total -= row[j] * known[j]
        vector[i] = total * factors[i, i]
