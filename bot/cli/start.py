"""The `curvebot` program. Most runs give one answer, and their time goes on starting and on ending."""

import gc


def start() -> int:
    """Import and run the program with as little garbage collection as possible, and return its exit status."""
    # Importing makes only objects that last, so searching them for garbage is wasted, then and at exit.
    gc.disable()
    from bot.cli.main import main

    gc.freeze()
    gc.enable()
    status = main()
    gc.freeze()
    return status
