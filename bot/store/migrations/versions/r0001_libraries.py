"""Libraries, pins and results."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _texts(*columns: str, primary_key: bool = False) -> list[sa.Column[str]]:
    return [sa.Column(column, sa.Text, nullable=False, primary_key=primary_key) for column in columns]


def upgrade() -> None:
    """Create the tables of names, versions, pins and results."""
    op.create_table(
        "names",
        *_texts("scope", "key", primary_key=True),
        *_texts("name", "author_id"),
        sa.Column("deleted_at", sa.Double),
    )
    op.create_table(
        "versions",
        *_texts("scope", "key", primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        *_texts("spec", "author_id", "author_name"),
        sa.Column("as_of", sa.Date, nullable=False),
        sa.Column("saved_at", sa.Double, nullable=False),
        sa.ForeignKeyConstraint(["scope", "key"], ["names.scope", "names.key"]),
    )
    op.create_table(
        "pins",
        *_texts("scope", "place", primary_key=True),
        *_texts("key", "author_id"),
        sa.Column("number", sa.Integer),
        sa.ForeignKeyConstraint(["scope", "key"], ["names.scope", "names.key"]),
    )
    op.create_table(
        "results",
        sa.Column("sequence", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        *_texts("scope", "place", "author_id"),
        sa.Column("private", sa.Boolean, nullable=False),
        sa.Column("posts_curve", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.Double, nullable=False),
        sa.Column("expires_at", sa.Double),
        sa.Column("reply", sa.LargeBinary, nullable=False),
    )
    op.create_index("results_by_place", "results", ["place", "posts_curve", "created_at"])
    op.create_index("results_by_expiry", "results", ["expires_at"])
