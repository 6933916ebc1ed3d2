"""From a recipe and its tables to fitted integrals, predictions and their errors, as plain records."""
