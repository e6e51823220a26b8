"""What release 478f184 promised besides. These tests pass against that release, and are never changed.

The stored files are its own output, under MiniZinc 2.6.4 or 2.10. `expected.json` has Gecode's solutions.
"""
