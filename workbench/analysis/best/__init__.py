"""What the fit and all measurements together know: of any quantity, of a well, and of a molecule's states."""
