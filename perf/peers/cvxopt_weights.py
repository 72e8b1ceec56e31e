"""Prints the seconds that CVXOPT's solver takes for the weights of a Gram matrix in a .npy file, then their KSD and gap."""
import sys
import time

import cvxopt
import numpy

gram = numpy.load(sys.argv[1])
n = len(gram)
problem = dict(
    P=cvxopt.matrix(gram),
    q=cvxopt.matrix(0.0, (n, 1)),
    G=cvxopt.spmatrix(-1.0, range(n), range(n)),
    h=cvxopt.matrix(0.0, (n, 1)),
    A=cvxopt.matrix(1.0, (1, n)),
    b=cvxopt.matrix(1.0),
)

# At its default tolerances it usually stops well short of a gap of 1e-6, so this time flatters it.
start = time.perf_counter()
solution = cvxopt.solvers.qp(**problem, options={"show_progress": False})
seconds = time.perf_counter() - start

weights = numpy.maximum(numpy.ravel(solution["x"]), 0)
weights /= weights.sum()
products = gram @ weights
print(seconds, numpy.sqrt(weights @ products), 1 - products.min() / (weights @ products))
