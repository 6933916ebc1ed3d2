"""A recipe and its tables, gathered by molecule."""
