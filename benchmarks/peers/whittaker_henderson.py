"""Whittaker-Henderson on a surface by REML, with SciPy's banded Cholesky and its optimisers.

The arguments are a file with the deaths and the exposure of each cell, by age within year, and the number of ages.
Each fit starts from the one before. Standard errors, which the library's time includes, are not computed.
"""
import sys
import time

import numpy as np
from scipy import linalg, optimize

deaths, exposure = np.loadtxt(sys.argv[1], delimiter=",", unpack=True)
AGES = int(sys.argv[2])
YEARS = len(deaths) // AGES


def roughness(size):
    differences = np.diff(np.eye(size), 2, axis=0)
    return differences.T @ differences


def fit(method, options):
    by_age, by_year = roughness(AGES), roughness(YEARS)
    age_values, year_values = linalg.eigvalsh(by_age), linalg.eigvalsh(by_year)
    age_values[:2] = year_values[:2] = 0
    age_bands = [np.tile(np.append(np.diag(by_age, k), np.zeros(k)), YEARS) for k in range(3)]
    year_bands = [np.repeat(np.append(np.diag(by_year, k), np.zeros(k)), AGES) for k in range(3)]
    log_crude = np.log(np.maximum(deaths, 0.5) / exposure)
    state = {"h": log_crude, "factors": 0}

    def pull(h, lambdas):
        grid = h.reshape(YEARS, AGES)
        return (lambdas[0] * grid @ by_age + lambdas[1] * by_year @ grid).ravel()

    def reml(logs):
        lambdas, h = np.exp(logs), state["h"]
        while True:
            fitted = exposure * np.exp(h)
            band = np.zeros((2 * AGES + 1, len(h)), order="F")
            band[0] = fitted
            for k in range(3):
                band[k] += lambdas[0] * age_bands[k]
                band[k * AGES] += lambdas[1] * year_bands[k]
            factor = linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
            state["factors"] += 1
            step = linalg.cho_solve_banded((factor, True), deaths - fitted - pull(h, lambdas), check_finite=False)
            h = h + step
            if np.abs(step).max() < 1e-4:
                break
        state["h"] = h
        deviance = 2 * np.sum(deaths * (log_crude - h) - deaths + exposure * np.exp(h))
        values = np.add.outer(lambdas[0] * age_values, lambdas[1] * year_values)
        log_determinants = 2 * np.log(factor[0]).sum() - np.log(values[values > 0]).sum()
        return (deviance + h @ pull(h, lambdas) + log_determinants - 4 * np.log(2 * np.pi)) / 2

    # The library's own start.
    result = optimize.minimize(reml, np.log([deaths.mean()] * 2), method=method, options=options)
    return result, state["factors"]


# The tolerances are no tighter than three decimals of the criterion need.
for name, method, options in [("simplex", "Nelder-Mead", {"xatol": 5e-3, "fatol": 1e-3}), ("gradient", "L-BFGS-B", {"eps": 1e-4, "gtol": 0.1})]:
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        best, factors = fit(method, options)
        seconds.append(time.perf_counter() - start)
    print(f"{name}Seconds={min(seconds)}\n{name}Factors={factors}\n{name}Reml={best.fun}")
    print(f"{name}Lambda={np.exp(best.x[0])}\n{name}YearLambda={np.exp(best.x[1])}")
