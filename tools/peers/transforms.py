"""Times SciPy's orthogonal DST or DCT along the rows of the folder's raw `input`, and compares with our `output`."""
from pathlib import Path

import numpy as np
from protocol import answer, best_time, difference
from scipy import fft


def measure(folder, kind, type, length, threads):
    samples, ours = (np.fromfile(Path(folder, name)).reshape(-1, length) for name in ("input", "output"))

    def transform(rows):
        return getattr(fft, kind)(rows, type, norm="ortho", workers=threads, overwrite_x=True)

    if (kind, type) == ("dst", 2):
        # SciPy 1.10 gives this one's end weight to the first entry rather than the last, and is then not orthogonal.
        theirs = fft.dst(samples, 2) / np.sqrt(np.r_[[2 * length] * (length - 1), 4 * length])
    else:
        theirs = transform(samples.copy())
    return {"seconds": best_time(lambda: transform(samples))[0], "difference": difference(ours, theirs)}


answer(measure)
