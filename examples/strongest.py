"""Writes a table for --selections: at each epoch, the N usable satellites with the highest C/N0.

    python3 strongest.py results/sky.csv 7 > strongest.csv

Never choose by the column residual_m, which is measured from the truth. postfit_m knows no truth.
"""

import csv
import sys
from itertools import groupby

path, subset = sys.argv[1], int(sys.argv[2])
out = csv.writer(sys.stdout, lineterminator="\n")
out.writerow(["time", "method", "satellites"])

with open(path, newline="", encoding="utf-8") as file:
    for time, rows in groupby(csv.DictReader(file), key=lambda row: row["time"]):
        usable = [row for row in rows if row["status"] == "usable"]
        usable.sort(key=lambda row: -float(row["cn0_dbhz"] or 0))
        out.writerow([time, "strongest", " ".join(row["satellite"] for row in usable[:subset])])
