"""A record as terminal text, tables, figures or HTML. Nothing is computed here."""
