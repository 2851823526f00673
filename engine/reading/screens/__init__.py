"""A table or a run among the words of a screenshot, and what to doubt in it."""
