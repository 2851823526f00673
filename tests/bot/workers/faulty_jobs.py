"""Jobs that misbehave, in a module that a worker can import."""

import os
import time

KEPT = []


def process_id(_):
    return os.getpid()


def hang(_):
    time.sleep(600)


def abort(_):
    os.abort()


def exceed_memory_cap(_):
    return len(bytearray(400 << 20))


def keep_much_memory(_):
    KEPT.append(bytearray(120 << 20))
