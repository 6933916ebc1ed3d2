"""Files and text to typed objects: recipes, tables, units, formulas and state labels."""
