"""FlatZinc in and out: the readers, the model, the solution checker and the solution text."""
