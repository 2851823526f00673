"""Books, their positions, and the changes that can be undone."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def _of_a_book() -> tuple[sa.Column[str], sa.ForeignKeyConstraint]:
    return sa.Column("book", sa.Text, primary_key=True), sa.ForeignKeyConstraint(["book"], ["books.id"])


def upgrade() -> None:
    """Create the tables of books."""
    op.create_table(
        "books",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("scope", sa.Text, nullable=False),
        sa.Column("author_id", sa.Text, nullable=False),
        sa.Column("key", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("shared_in", sa.Text),
        sa.Column("deleted_at", sa.Double),
    )
    op.create_index("books_by_name", "books", ["scope", "key", "author_id"], unique=True)
    op.create_table(
        "book_changes",
        *_of_a_book(),
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("author_id", sa.Text, nullable=False),
        sa.Column("summary", sa.Text, nullable=False),
    )
    op.create_table(
        "book_positions",
        *_of_a_book(),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("added_in", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("removed_in", sa.Integer),
        sa.Column("place", sa.Integer, nullable=False),
        sa.Column("author_id", sa.Text, nullable=False),
        sa.Column("terms", sa.Text, nullable=False),
    )
