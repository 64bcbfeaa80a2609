"""Values monthly pensions with a guarantee and a spouse's reversion by a vectorised sum over the monthly grid.

The file holds doubles: the hazards by sex, age now and year from now, and then a row for each policy.
"""
import sys
import time

import numpy as np

AGES, YEARS, OLDEST, CHUNK = 122, 80, 120, 64
INTEREST, ESCALATION, GUARANTEE, REVERSION = 0.03, 0.025, 5, 0.5

numbers = np.fromfile(sys.argv[1])
force = numbers[:2 * AGES * YEARS].reshape(2, AGES, YEARS)
book = numbers[2 * AGES * YEARS:].reshape(-1, 4)  # age, sex, spouse's age, yearly amount
phase = np.arange(12) / 12


def alive(hazard, age, sex, years):
    """Survival on the grid. In each year a life follows its own cohort until its birthday, and then the next older."""
    whole = age.astype(int)
    part = (age - whole)[:, None]
    at_start = (1 - part) * hazard[sex, whole, :years] + part * hazard[sex, whole + 1, :years]
    before = np.minimum(phase, 1 - part)
    by_year = np.stack([at_start, force[sex, whole, :years], force[sex, whole + 1, :years]], axis=2)
    by_month = np.stack([np.ones_like(before), before, phase - before], axis=1)
    return np.exp(by_year @ -by_month).reshape(len(age), -1)


def value():
    hazard = np.cumsum(force, axis=2) - force
    months = np.arange(12 * YEARS)
    weight = (1 + ESCALATION) ** (months // 12) * (1 + INTEREST) ** (-months / 12) / 12
    certain = weight[:12 * GUARANTEE].sum()
    weight[:12 * GUARANTEE] = 0

    # Chunks stay in the cache, and each stops when its youngest life is 120.
    ordered = book[np.argsort(np.minimum(book[:, 0], book[:, 2]))]
    total = 0.0
    for start in range(0, len(ordered), CHUNK):
        age, sex, spouse_age, amount = ordered[start:start + CHUNK].T
        sex = sex.astype(int)
        years = OLDEST + 1 - int(min(age.min(), spouse_age.min()))
        first = alive(hazard, age, sex, years)
        spouse = alive(hazard, spouse_age, 1 - sex, years)
        spouse *= REVERSION
        paid = first + spouse
        spouse *= first
        paid -= spouse
        total += amount @ (certain + paid @ weight[:12 * years])
    return total


best = float("inf")
for _ in range(5):
    began = time.perf_counter()
    result = value()
    best = min(best, time.perf_counter() - began)
print(f"seconds={best!r}\ntotal={float(result)!r}")
