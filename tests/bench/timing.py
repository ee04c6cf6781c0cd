"""Timing on a noisy machine. A timer is a function that runs once and returns its seconds."""

import math
import time


def forget(matrix):
    """Drops all that Sage and sage_rpm have cached about the matrix."""
    matrix[0, 0] = matrix[0, 0]


def seconds_of(function, *arguments):
    start = time.perf_counter()
    result = function(*arguments)  # noqa: F841 (freeing it is not timed)
    return time.perf_counter() - start


def uncached(function, matrix):
    """A timer of function(matrix)."""

    def timer():
        forget(matrix)
        return seconds_of(function, matrix)

    return timer


def best_times(timers, seconds):
    """The best time of each timer, as they take turns.

    They go on for `seconds` and for three rounds, but start no round after six times `seconds`.
    """
    best = [math.inf] * len(timers)
    start = time.perf_counter()
    rounds = 0
    while True:
        best = [min(so_far, timer()) for so_far, timer in zip(best, timers)]
        rounds += 1
        if time.perf_counter() - start > (seconds if rounds >= 3 else 6 * seconds):
            return best
