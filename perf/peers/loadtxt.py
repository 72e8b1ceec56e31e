"""Prints the seconds that numpy.loadtxt takes on a CSV file, and the sum of the bits of what it read, modulo 2^64."""
import sys
import time

import numpy

start = time.perf_counter()
table = numpy.loadtxt(sys.argv[1], delimiter=",")
print(time.perf_counter() - start, table.view(numpy.uint64).sum(dtype=numpy.uint64))
