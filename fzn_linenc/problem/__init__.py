"""The solver's own form of a model: the kinds of constraint, lowering to them, and the way back."""
