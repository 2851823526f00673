"""Finds the words in a picture, on this machine. It needs the extra `pictures`."""

import os
from importlib.util import find_spec

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # before onnxruntime is first imported

MISSING = "Reading pictures needs the extra `pictures`, which the operator can install. Paste the figures instead."


def is_installed() -> bool:
    """Tell whether the extra `pictures` is installed, without importing it."""
    return bool(find_spec("rapidocr") and find_spec("onnxruntime"))
