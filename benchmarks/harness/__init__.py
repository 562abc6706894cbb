"""The rows of the benchmark table, and what they share."""
