"""The ICES course's VPA exercise on cod, against its answers: python tests/outside/check_course.py FOLDER

The data are other people's (github.com/ices-eg/tc_tcsai2024, 06_VPA), so they are not part of this project.
"""

import json
import sys
from pathlib import Path

import numpy as np

from rpn.fisheries import vpa


def check(folder):
    key = json.loads((folder / "cod.key.json").read_text(encoding="utf-8"))
    biology = {name: folder / f"cod_{name}.csv" for name in ("weights", "maturity")}
    m = [0.1] * 2 + [0.3] * 8
    result = vpa(folder / "cod_catch.csv", m, 0.1, plus_group=False, oldest_f="mean:3", fbar="2-4", **biology)
    errors = {"f": (result.f - key["f"], 1e-4), "Pope's f": (result.f_pope - key["published_pope_f"], 1e-3)}
    errors |= {name: (result.summary[name] / key[name] - 1, 1e-4) for name in ("recruits", "fbar", "biomass", "ssb")}
    for name, (error, allowed) in errors.items():
        print(f"{name}: off by up to {np.abs(error).max():.1e}, where {allowed:g} is allowed")
    return 0 if result.agrees and all(np.abs(error).max() <= allowed for error, allowed in errors.values()) else 1


if __name__ == "__main__":
    sys.exit(check(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
