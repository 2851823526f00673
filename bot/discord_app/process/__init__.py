"""The life of the process: logging in, staying up and shutting down."""
