"""Libraries, pins and posted results, in SQLite or PostgreSQL."""
