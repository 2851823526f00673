"""/library: the saved curves of a server or a user, and the channel's pin."""
