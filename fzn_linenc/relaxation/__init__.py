"""The linear relaxation. Floating point may suggest; only integers may prove."""
