"""Indexes for the quotas, and the mark on a save whose reply has not arrived."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    """Add the indexes by author, and the column `awaits_reply`."""
    op.create_index("results_by_author", "results", ["author_id", "created_at"])
    op.create_index("versions_by_author", "versions", ["scope", "author_id"])
    op.add_column("versions", sa.Column("awaits_reply", sa.Boolean, nullable=False, server_default=sa.false()))
