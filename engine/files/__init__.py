"""Reads a curve from the bytes of a CSV, TSV or xlsx file."""
