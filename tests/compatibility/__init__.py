"""What release fb5dceb promised. These tests pass against that release, and are never changed.

The stored files are that release's own output. Its solutions were compared with Gecode's.
"""
