"""Commands and charts run in worker processes, which have a deadline and a memory cap."""
