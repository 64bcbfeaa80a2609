"""The large book by SciPy's real FFT of the generating function, on 2^20 points."""
import statistics
import time

import numpy as np
from scipy import fft

POINTS, FACTORS = 1 << 20, 10

# As on the library's side, summing the policies by sector and amount is not timed.
policy = np.arange(1_000_000)
intensity = 0.0005 * 1.09 ** (policy % 60)
amount = 1 + 7919 * policy % 100
weights = np.array([1.0 + (policy + 3 * k) % 7 for k in range(FACTORS + 1)])
sectors = [np.bincount(amount, intensity * row) for row in weights / weights.sum(axis=0)]


def run():
    log_pgf = fft.rfft(sectors[0], POINTS) - sectors[0].sum()
    for k in range(1, FACTORS + 1):
        variance = 0.002 * k
        log_pgf -= np.log(1 + variance * (sectors[k].sum() - fft.rfft(sectors[k], POINTS))) / variance
    probabilities = fft.irfft(np.exp(log_pgf), POINTS)
    return probabilities, np.searchsorted(np.cumsum(probabilities), 0.995)


seconds = []
for _ in range(7):
    start = time.perf_counter()
    probabilities, quantile = run()
    seconds.append(time.perf_counter() - start)

print(f"seconds={statistics.median(seconds)}\nquantile={quantile}\nprobability={float(probabilities[783661])!r}")
