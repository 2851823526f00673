"""One string to its value: a number, a tenor, a date, a level, a point or a name."""
