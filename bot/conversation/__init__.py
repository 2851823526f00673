"""Questions in the user's own words: which command each is for, and how a follow-up amends the one before."""
