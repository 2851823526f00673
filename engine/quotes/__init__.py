"""A curve together with the quotes and conventions it came from."""
