"""Files and text to typed objects: recipes, tables, and the formulas, labels and numbers in them."""
