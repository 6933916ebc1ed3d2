"""Bond angles: the search for minima, and Van Vleck's orbital model."""
