"""Bad input raises a ValueError that names the cause."""

import pickle

import fdweights as fdw
import numpy as np
import pytest
import scipy.sparse

X = [0, 1, 2, 3]
D = fdw.StencilOperator(X, 1)
OP = fdw.along(0, D)
WALLS = fdw.Boundary(4, fdw.dirichlet(), fdw.dirichlet(1j))
WILD = scipy.sparse.csr_array(np.eye(4))
WILD.indices[0] = 99

CASES = [
    (lambda: fdw.chebyshev(-1), "at least 0"),
    (lambda: fdw.chebyshev(2.5), "integer"),
    (lambda: fdw.chebyshev(10**15), "points"),
    (lambda: fdw.chebyshev(5, (0, 1, 2)), "lower, upper"),
    (lambda: fdw.grid("spiral", 5), "choose from chebyshev"),
    (lambda: fdw.weights([], 0), "node"),
    (lambda: fdw.weights(None, 0), "numbers"),
    (lambda: fdw.weights(["0", "1"], 1), "numbers"),
    (lambda: fdw.weights([[0], [1, 2]], 1), "not an array"),
    (lambda: fdw.weights([[0, 1]], 1), "shape"),
    (lambda: fdw.weights([0, np.nan], 1), "finite"),
    (lambda: fdw.weights([0, np.inf], 1, exact=True), "finite"),
    (lambda: fdw.weights([0, 10**400], 1), "too large"),
    (lambda: fdw.weights(X, 2**40), "at most"),
    (lambda: fdw.weights(X, 1, method="guess"), "choose from"),
    (lambda: fdw.weights(X, 1, rounding=None), "string"),
    (lambda: fdw.weights(np.ma.masked_equal(X, 1), 1), "masked"),
    (lambda: fdw.diffmat(X, -1), "order"),
    (lambda: fdw.diffmat(np.arange(10**6), 1), "30000"),
    (lambda: fdw.diffmat_up_to(X, 10**9), "order"),
    (lambda: fdw.fourier_diffmat(10**9, 1), "30000"),
    (lambda: fdw.hermite_weights(X, 1, multiplicities=[1.5]), "integer"),
    (lambda: fdw.weighted_diffmat(X, 1, weight=lambda x, k: "one"), "numbers"),
    (lambda: fdw.differentiate(X, [1, 2]), "2"),
    (lambda: fdw.StencilOperator([0, 1j, 2], 1), "real"),
    (lambda: fdw.StencilOperator(fdw.Uniform(5, 0), 1), "spacing"),
    (lambda: fdw.DenseOperator.from_matrix([[]]), "empty"),
    (lambda: D @ 1.0, "no axis"),
    (lambda: D.apply(np.ones((4, 5))), "5 values along axis 1"),
    (lambda: D.apply(X, out=np.empty(4, np.float32)), "give float64"),
    (lambda: D.apply(X, out=np.broadcast_to(0.0, 4)), "writeable"),
    (lambda: D.norm(), "sbp"),
    (lambda: OP(np.ones((5, 4))), "5 values along axis 0"),
    (lambda: OP(np.ones(())), "at least 1"),
    (lambda: OP.apply(X, keep=1), "give out"),
    (lambda: OP / 0, "zero"),
    (lambda: OP + D, "needs an axis"),
    (lambda: OP * np.nan, "finite"),
    (lambda: (OP * [1, 2])(X), "broadcasts"),
    (lambda: OP.sparse((4, 2**30, 2**30)), "limit|at most|too"),
    (lambda: fdw.along(1, D)(X), "no axis 1"),
    (lambda: fdw.along(0, WILD), "malformed"),
    (lambda: fdw.Boundary([]), "ax"),
    (lambda: fdw.Boundary(4, 0, 1), "Condition"),
    (lambda: fdw.Boundary(4, fdw.neumann(), None), "derivative"),
    (lambda: fdw.Boundary(X, fdw.dirichlet(), None), "Axis"),
    (lambda: WALLS.solve(np.eye(3), X), "4 nodes"),
    (lambda: WALLS.solve(np.eye(4), [1]), "shape"),
    (lambda: WALLS.solve(fdw.Boundary(9).factor(np.eye(9)), X), "factor"),
    (lambda: WALLS.impose(np.zeros(4)), "complex"),
    (lambda: WALLS.set_values(0, "first", 1, equation=3), "equation"),
    (lambda: fdw.audit(np.eye(3), X, 1), "3"),
    (lambda: fdw.spectrum(scipy.sparse.identity(10**6)), "2000"),
    (lambda: fdw.spectrum([[1j]]), "real"),
    (lambda: fdw.invert([0, 1], 3), "constant term"),
    (lambda: fdw.invert([1], 10**12), "terms"),
]


@pytest.mark.parametrize(("call", "cause"), CASES)
def test_refused(call, cause):
    with pytest.raises(fdw.Error, match=cause):
        call()


def test_an_error_is_a_value_error_with_a_code_even_in_another_process():
    with pytest.raises(ValueError) as caught:
        fdw.weights([0, 1, 1], 1)
    sent = pickle.loads(pickle.dumps(caught.value))
    assert (sent.code, str(sent)) == ("duplicate_nodes", str(caught.value))


def test_an_exception_in_a_callback_comes_through():
    with pytest.raises(ZeroDivisionError):
        fdw.weighted_diffmat(X, 1, weight=lambda x, k: 1 / 0)
