"""The JSON catalogue, the shipped atlas, queries and tables."""
