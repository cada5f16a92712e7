"""Work that runs in a process of its own. A job returns its samples, in seconds, and its answer.

Jobs import a tool only when they use it, and before they start the clock.
"""

import time


def timed(function, *arguments):
    start = time.perf_counter()
    answer = function(*arguments)
    return time.perf_counter() - start, answer


def rounds_of(function, rounds, patience):
    """Samples of a function that changes nothing, and its last answer."""
    samples = []
    while not samples or (len(samples) < rounds and sum(samples) + samples[-1] < patience):
        seconds, answer = timed(function)
        samples.append(seconds)
    return samples, answer
