"""The sheets that several commands' workbooks share."""
