"""Jobs for testing the worker. They live in a module that its process can import."""

import os
import time


def echo(value, seconds=0.0, *, progress):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        progress("Waiting", 0.5)
        time.sleep(0.005)
    yield value


def deaf(*, progress):
    progress("Not listening", None)
    time.sleep(600)
    yield "too late"


def die(*, progress):
    os._exit(9)
    yield


def fail(*, progress):
    yield 1 / 0
