"""Reads a long CSV of deaths with pandas, keeps the women, and pivots deaths and exposure onto the grid."""
import sys
import time

import pandas


def read(path):
    rows = pandas.read_csv(path)
    women = rows[rows.sex == "female"]
    deaths = women.pivot(index=["year", "age"], columns="cause", values="deaths")
    exposure = women.drop_duplicates(["year", "age"]).pivot(index="year", columns="age", values="exposure")
    return deaths, exposure


times = []
for _ in range(5):
    start = time.perf_counter()
    deaths, exposure = read(sys.argv[1])
    times.append(time.perf_counter() - start)

print(f"seconds={sorted(times)[len(times) // 2]}")
print(f"deaths={deaths.to_numpy().sum()}")
print(f"exposure={exposure.to_numpy().sum()}")
