"""Using the formula: traces of given tensors, and the formula itself, typeset."""
