"""Conflicts and reports, in the modeller's terms."""
