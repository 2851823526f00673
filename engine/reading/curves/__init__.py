"""From a series of figures to the description of a curve."""

from engine.reading.curves.eiopa import UnknownLayoutError, country_codes, currency_of_country, every_curve
from engine.reading.curves.export import ABOUT_SHEET, LABELS, SHEET
from engine.reading.curves.read import read_curve_file, read_curve_text
from engine.reading.curves.reading import Reading

__all__ = [
    "ABOUT_SHEET",
    "LABELS",
    "SHEET",
    "Reading",
    "UnknownLayoutError",
    "country_codes",
    "currency_of_country",
    "every_curve",
    "read_curve_file",
    "read_curve_text",
]
