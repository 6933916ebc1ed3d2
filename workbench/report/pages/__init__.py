"""The page of each kind of result: what is shown, apart from how."""
