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


def hoard(_):
    return len(bytearray(400 << 20))


def swell(_):
    KEPT.append(bytearray(120 << 20))
