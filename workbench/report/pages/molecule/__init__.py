"""The pages that answer for a molecule: its states, curves, bands and heats."""
