"""Runs one solver once, and checks what it answers."""
