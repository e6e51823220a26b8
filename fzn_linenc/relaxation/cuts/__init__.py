"""Finds rows that a fractional point violates. `proofs` derives each one exactly."""
