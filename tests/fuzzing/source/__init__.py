"""Fuzzes from MiniZinc source, so that what the compiler and the library do to a model is tested too."""
