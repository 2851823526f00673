"""Calendars, day counts and the instruments that dealers quote."""
