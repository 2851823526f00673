"""Each phrase and its meaning, once. A new spelling is a row here, and a market brings its names in its own row.

Phrases are parted by commas. Case, accents, hyphens and a possessive `s` are ignored.
"""
