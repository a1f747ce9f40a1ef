"""Four independent ways to the coefficients α_s: textbook, general, minimal and closed form."""
