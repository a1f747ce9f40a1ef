"""From the traces to gravity: algebras, Chern–Simons forms, Lagrangians and their solutions."""
