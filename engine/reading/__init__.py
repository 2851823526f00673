"""Reads what people type, paste and upload. What has one reading is read, and what has several is asked about.

paste ────┐
CSV ──────┼─ grids ─ axis of tenors ─ series ─ roles ─ plausible readings ─┬─ one: the answer
workbook ─┘                                                                ├─ several: choices
                                                                           └─ none: the nearest one's fault
"""

from engine.reading.doubt import MOST_CHOICES, NoTableError, ReadOptions

__all__ = ["MOST_CHOICES", "NoTableError", "ReadOptions"]
