"""The engines, each behind the seam of ``seam.py``, and the table that chooses among them."""
