import os
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path


def heading(*columns):
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def timed(work):
    """(seconds, result)"""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def median_seconds(work, times=5):
    return statistics.median(timed(work)[0] for _ in range(times))


def seconds(value):
    return f"{1000 * value:.0f} ms" if value < 0.1 else f"{value:.2f} s" if value < 10 else f"{value:.0f} s"


def in_new_process(work, *arguments):
    """(result, the peak memory of that process)"""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, work, *arguments).result()


def _with_peak_memory(work, *arguments):
    result = work(*arguments)
    if sys.platform != "linux":
        return result, "not measured"
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM"))
    return result, f"{int(peak.split()[1]) / 1024:.0f} MB"


def outside_problems(name):
    """A file or folder among the problems that the project does not carry, if RRAP_PROBLEMS says where they are."""
    folder = os.environ.get("RRAP_PROBLEMS")
    if folder and (Path(folder) / name).exists():
        return Path(folder) / name
    print(f"Left out: {name} is not in a folder named by RRAP_PROBLEMS.", file=sys.stderr)
    return None


def processor_timed(work):
    """As `timed`, for work on one thread. It leaves out the time that a shared machine gives to others."""
    start = time.process_time()
    result = work()
    return time.process_time() - start, result
