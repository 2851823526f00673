"""The `curvebot` program."""

import os

# Curves are small: extra BLAS threads would only cost memory. This must come before numpy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
