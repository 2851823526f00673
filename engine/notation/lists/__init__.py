"""Lists and pasted tables of rates or amounts."""
