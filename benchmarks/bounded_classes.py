"""What `solve` and `asymptotics` make of random classes with bounds. The arguments are a range of seeds."""

import sys
import time
import traceback
from collections import Counter
from pathlib import Path

import polyzoo

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "support"))
from random_classes import random_bounded_request
from trials import trial

SLOW_SECONDS = 15

additive: Counter[str] = Counter()
for seed in range(*map(int, sys.argv[1:] or ["2000"])):
    started = time.monotonic()
    try:
        (kind, status), (form, standing) = trial(seed)
        additive.update([f"solve: {kind}, {status}", f"law: {form}, {standing}"])
    except (polyzoo.LimitError, polyzoo.UnsupportedError) as error:
        additive["refused"] += 1
        print(seed, *random_bounded_request(seed), error, flush=True)
    except Exception:
        additive["WRONG"] += 1
        print(seed, *random_bounded_request(seed), traceback.format_exc(), flush=True)
    if (seconds := time.monotonic() - started) > SLOW_SECONDS:
        print(seed, *random_bounded_request(seed), f"took {seconds:.0f} s", flush=True)
print(*(f"{number:5} {outcome}" for outcome, number in sorted(additive.items())), sep="\n")
sys.exit(additive["WRONG"] > 0)
