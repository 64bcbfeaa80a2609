"""Each shape in a JSON file by SciPy's real FFT, as a user who had profiled it would write it.

The transform has the shortest fast length that holds all but 1e-10, round a window that need not start at 0.
Finding that window is not timed. The quickest of several ways to write the generating function counts.
"""
import json
import statistics
import sys
import time

import numpy as np
from scipy import fft

TAIL, LEVEL = 1e-10, 0.995


def log_by_parts(z):
    """NumPy's complex logarithm is slow."""
    log = np.empty_like(z)
    log.real = 0.5 * np.log(z.real ** 2 + z.imag ** 2)
    log.imag = np.arctan2(z.imag, z.real)
    return log


def power_by_squaring(z, exponent):
    """For a whole exponent."""
    result = z = z if exponent > 0 else 1 / z
    for bit in bin(abs(int(exponent)))[3:]:
        result = result * result
        if bit == "1":
            result *= z
    return result


def power_by_logarithm(z, exponent):
    return np.exp(exponent * log_by_parts(z))


def count_functions(family, parameters):
    """Ways to write the count's generating function."""
    first, last = parameters[0], parameters[-1]
    powers = power_by_squaring, power_by_logarithm, np.power
    if family == "poisson":
        return [lambda z: np.exp(first * (z - 1))]
    if family == "geometric":
        return [lambda z: 1 / (1 + first - first * z)]
    if family == "logarithmic":
        return [lambda z, log=log: log(1 - first * z) * (1 / np.log1p(-first)) for log in (log_by_parts, np.log)]
    if family == "binomial":
        return [lambda z, power=power: power(1 - last + last * z, first) for power in powers]
    return [lambda z, power=power: power(1 + last / first - last / first * z, -first) for power in powers]


def generating_functions(inputs):
    """Ways to compute the total's generating function on a circle of a given length."""
    rows, first, zero = np.array(inputs["rows"]), inputs["first"], inputs.get("zero")
    totals = rows.sum(axis=1)

    def transform(row, length, workers=1):
        if first == 0 and row.shape[-1] <= length:
            return fft.rfft(row, length, workers=workers)
        circle = np.zeros(row.shape[:-1] + (length,))
        for start in range(0, row.shape[-1], length):
            part = row[..., start:start + length]
            circle[..., (first + start + np.arange(part.shape[-1])) % length] += part
        return fft.rfft(circle, overwrite_x=True, workers=workers)

    def compound(count, length):
        values = count(transform(rows[0], length))
        if zero is None:
            return values
        plain = count(np.zeros(1, complex)).real[0]
        return zero + (1 - zero) / (1 - plain) * (values - plain)

    def book(transforms):
        log = next(transforms) - totals[0]
        for variance, total, values in zip(inputs["parameters"], totals[1:], transforms):
            log -= log_by_parts(1 + variance * total - variance * values) * (1 / variance)
        return np.exp(log)

    if inputs["family"] == "book":
        return [lambda length: book(transform(row, length) for row in rows),
                lambda length: book(iter(transform(rows, length, workers=-1)))]
    return [lambda length, count=count: compound(count, length)
            for count in count_functions(inputs["family"], inputs["parameters"])]


def distribution(generating, start, length):
    masses = fft.irfft(generating(length), length, overwrite_x=True)
    return np.cumsum(np.roll(masses, -start) if start else masses)


def window(generating, low, high):
    margin = int(high - low) // 2
    start = int(low) - margin if low < 0 else max(int(low) - margin, 0)
    cumulative = distribution(generating, start, fft.next_fast_len(int(high) + margin - start, real=True))
    first = int(np.argmax(cumulative > TAIL / 2)) if low != 0 else 0
    last = int(np.argmax(cumulative[-1] - cumulative + (cumulative[first - 1] if first else 0) <= TAIL))
    return start + first, fft.next_fast_len(last - first + 1, real=True)


def timed(generating, start, length, least):
    seconds = []
    while len(seconds) < least or sum(seconds) < 0.01 * least:
        began = time.perf_counter()
        cumulative = distribution(generating, start, length)
        index = np.searchsorted(cumulative, LEVEL)
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds), start + index, 1 - cumulative[index]


with open(sys.argv[1]) as file:
    shapes = json.load(file)

for i, shape in enumerate(shapes):
    ways = generating_functions(shape["inputs"])
    start, length = window(ways[0], shape["low"], shape["high"])
    best = min(ways, key=lambda way: timed(way, start, length, least=1)[0])
    seconds, quantile, survival = timed(best, start, length, least=5)
    print(f"seconds{i}={seconds}\nquantile{i}={quantile}\nsurvival{i}={float(survival)!r}\npoints{i}={length}")
