"""The steps of `reader`: find the table, tell its columns apart, and read their cells as life data."""
