"""A reply as Markdown, 30-column text, CSV, JSON and PNG."""
