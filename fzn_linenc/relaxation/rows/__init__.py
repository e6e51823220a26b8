"""States a problem as an integer program: its columns, and the rows of each kind of constraint."""
