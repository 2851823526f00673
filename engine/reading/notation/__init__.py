"""Single values: numbers, tenors, dates, levels, bonds and references."""
