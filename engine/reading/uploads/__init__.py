"""An upload as a whole, whichever command reads it: what kind of table it holds, and its cells without the file."""

from engine.reading.sources.cells import Cells
from engine.reading.sources.keeping import TooLargeToKeepError
from engine.reading.uploads.cells import cells_of
from engine.reading.uploads.kinds import kind_of_file

__all__ = ["Cells", "TooLargeToKeepError", "cells_of", "kind_of_file"]
