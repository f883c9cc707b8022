"""A method for --method-command 'spread=python3 spread.py': the highest satellite, and the rest even in azimuth."""

import json
import sys

for line in sys.stdin:
    epoch = json.loads(line)
    highest, *others = sorted(epoch["satellites"], key=lambda one: -one["elevationDeg"])
    others.sort(key=lambda one: one["azimuthDeg"])
    places = epoch["subset"] - 1
    chosen = [highest] + [others[k * len(others) // places] for k in range(places)]
    print(json.dumps([one["satellite"] for one in chosen]), flush=True)
