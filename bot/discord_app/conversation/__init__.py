"""Ordinary messages: mentions, direct messages and replies, heard with no privileged intent."""
