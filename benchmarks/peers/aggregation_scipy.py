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


def log_by_parts(z):
    """NumPy's complex logarithm is slow, and a user who profiled would write this instead."""
    return 0.5 * np.log(z.real ** 2 + z.imag ** 2) + 1j * np.arctan2(z.imag, z.real)


def run(log):
    log_pgf = fft.rfft(sectors[0], POINTS) - sectors[0].sum()
    for k in range(1, FACTORS + 1):
        variance = 0.002 * k
        log_pgf -= log(1 + variance * (sectors[k].sum() - fft.rfft(sectors[k], POINTS))) * (1 / variance)
    probabilities = fft.irfft(np.exp(log_pgf), POINTS)
    return probabilities, np.searchsorted(np.cumsum(probabilities), 0.995)


for name, log in ("seconds", np.log), ("tunedSeconds", log_by_parts):
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        probabilities, quantile = run(log)
        seconds.append(time.perf_counter() - start)
    print(f"{name}={statistics.median(seconds)}")

print(f"quantile={quantile}\nprobability={float(probabilities[783661])!r}")
