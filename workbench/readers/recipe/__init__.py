"""A recipe: its YAML, its keys and its ties."""
