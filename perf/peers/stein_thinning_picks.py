"""Times the package stein_thinning on raw doubles: POINTS SCORES D PICKS.

Prints its version, the seconds that each pick after the first takes, and the picks. Prints "absent" if it cannot be imported.
"""
import sys
import time

try:
    import numpy
    import stein_thinning
    from stein_thinning.thinning import thin
except ImportError:
    print("absent")
    sys.exit()


def timed(count):
    start = time.perf_counter()
    picks = thin(points, scores, count)
    return time.perf_counter() - start, picks


dimension, count = int(sys.argv[3]), int(sys.argv[4])
points, scores = (numpy.fromfile(path).reshape(-1, dimension) for path in sys.argv[1:3])

# Taking off the longer of two timings of the set-up favours the peer.
setup = max(timed(1)[0] for _ in range(2))
seconds, picks = timed(count)
print(getattr(stein_thinning, "__version__", "unknown"), (seconds - setup) / (count - 1), *picks)
