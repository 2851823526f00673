"""Reads what people type into typed values. Nothing is dropped or guessed at silently."""
