"""What the peers share. Each takes its settings as one JSON argument, and prints one JSON object. Times are seconds."""
import json
import sys
import time

import numpy as np


def answer(measure):
    print(json.dumps(measure(**json.loads(sys.argv[1]))))


def best_time(run, seconds=0.4):
    """The shortest run, and the last result. It repeats by the same rule as the benchmark's `bestTime`."""
    times, spent = [], 0
    while spent < seconds or (len(times) < 6 and spent < 6 * seconds):
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
        spent += times[-1]
    return min(times), result


def difference(ours, theirs):
    return float(np.linalg.norm(ours - theirs) / np.linalg.norm(theirs))
