"""The terminal front end: one user, in one channel of their own library."""
