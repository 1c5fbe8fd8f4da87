"""Tries the properties on many random mechanisms, and prints each failure.

    python tests/benchmarks/random_mechanisms.py FIRST COUNT [--workers N] [--only NAME ...]

`print(Case(seed).script())` writes the calls that build the mechanism of a seed.
"""

import argparse
import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

# The matrices are small: threads only fight the other workers for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.properties import SHARES, applies, properties_of, verify
from support.random_mechanisms import Case


def try_seed(seed, only):
    """For each property tried: its name, whether it failed, and its CPU time."""
    case, results = Case(seed), []
    named = [prop for prop in SHARES if prop.__name__ in only and applies(prop, case)]
    for prop in named if only else properties_of(case):
        start, failed = time.process_time(), False
        try:
            verify(prop, case)
        except Exception as error:
            where = "".join(f"[{note}] " for note in getattr(error, "__notes__", []))
            message = " ".join(str(error).split())[:160]
            print(f"{seed} {prop.__name__}: {where}{type(error).__name__}: {message}", flush=True)
            failed = True
        results.append((prop.__name__, failed, time.process_time() - start))
    return results


def main():
    names = [prop.__name__ for prop in SHARES]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="how many seeds")
    parser.add_argument("--workers", type=int, default=1, help="how many processes")
    parser.add_argument("--only", nargs="+", default=[], choices=names, metavar="NAME", help="these, on every seed")
    arguments = parser.parse_args()

    seeds = range(arguments.first, arguments.first + arguments.count)
    tried, failures, seconds, bad_seeds = Counter(), Counter(), Counter(), 0
    with ExitStack() as stack:
        each = stack.enter_context(ProcessPoolExecutor(arguments.workers)).map if arguments.workers > 1 else map
        for results in each(partial(try_seed, only=arguments.only), seeds):
            bad_seeds += any(failed for _, failed, _ in results)
            for name, failed, spent in results:
                tried[name] += 1
                failures[name] += failed
                seconds[name] += spent

    print(f"\n{'property':32}{'tried':>7}{'failed':>8}{'CPU [s]':>9}")
    for name in filter(tried.get, names):
        print(f"{name:32}{tried[name]:7}{failures[name]:8}{seconds[name]:9.1f}")
    print(f"{failures.total()} failures in {bad_seeds} of {len(seeds)} seeds; {seconds.total():.0f} s of CPU time")
    return int(bad_seeds > 0)


if __name__ == "__main__":
    sys.exit(main())
