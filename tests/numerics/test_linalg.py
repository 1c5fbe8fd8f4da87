"""Products that keep their digits where the sums cancel."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from flexctl.numerics.linalg import Accurate

exact = np.vectorize(Fraction, otypes=[object])


@pytest.mark.parametrize("decades", [0, 12])
def test_fourth_difference_of_a_smooth_function(decades):
    """It cancels eight digits. The entries have units that span so many decades."""
    n, rng = 120, np.random.default_rng(0)
    size = 10 ** (decades * rng.uniform(-0.5, 0.5, n))
    stencil = sparse.diags_array([1.0, -4.0, 6.0, -4.0, 1.0], offsets=range(5), shape=(n - 4, n))
    A = sparse.csr_array(stencil @ sparse.diags_array(np.pi / size))
    X = (size * np.exp((1 + 1j) * np.arange(n) / n))[:, None]
    real, imaginary = ((exact(A.toarray()) @ exact(part)).astype(float) for part in (X.real, X.imag))
    expected = real + 1j * imaginary
    assert abs((A @ X) / expected - 1).max() > 1e-8
    assert abs((Accurate(A, size) @ X) / expected - 1).max() < 1e-12


def test_empty_rows_and_columns_of_any_size():
    A = sparse.csr_array([[0.0, 0.0], [3.0, -1.0]])
    X = np.array([[0, 2.0**-900, 2.0**900], [0, 2.0**-900, 2.0**900]])
    assert (Accurate(A, np.ones(2)) @ X).tolist() == [[0, 0, 0], [0, 2.0**-899, 2.0**901]]
