"""Official figures, pins on them, and schedules."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def _texts(*columns: str, primary_key: bool = False) -> list[sa.Column[str]]:
    return [sa.Column(column, sa.Text, nullable=False, primary_key=primary_key) for column in columns]


def upgrade() -> None:
    """Create the tables of official figures, their pins, and schedules."""
    op.create_table(
        "official_days",
        *_texts("source", primary_key=True),
        sa.Column("day", sa.Date, primary_key=True),
        *_texts("figures"),
    )
    op.create_table(
        "official_batches",
        *_texts("source", "batch", primary_key=True),
        sa.Column("fetched_at", sa.Double, nullable=False),
        sa.Column("first_day", sa.Date),
        sa.Column("last_day", sa.Date),
    )
    op.create_table(
        "official_pins",
        *_texts("scope", "place", primary_key=True),
        *_texts("name", "author_id"),
        sa.Column("day", sa.Date),
    )
    op.create_table(
        "schedules",
        *_texts("scope", primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        *_texts("place", "author_id", "author_name", "line", "at", "zone", "days"),
        sa.Column("parent", sa.Text),
        sa.Column("first_day", sa.Date, nullable=False),
        sa.Column("due_at", sa.Double),
        sa.Column("trouble", sa.Text),
    )
    op.create_index("schedules_by_time", "schedules", ["due_at"])
