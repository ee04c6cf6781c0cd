"""What every engine and form builds on: rings, strategies, matrices and tuning values."""
