"""Finds the words in a picture, on this machine. It needs the extra `pictures`."""

from importlib.util import find_spec

MISSING = "Reading pictures needs the extra `pictures`, which the operator can install. Paste the figures instead."


def is_installed() -> bool:
    return bool(find_spec("rapidocr") and find_spec("onnxruntime"))
