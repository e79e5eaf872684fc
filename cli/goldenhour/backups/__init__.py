"""Backing up an install, on demand or on a schedule, and restoring it."""
