"""What a fit should not be trusted for, and what to measure next."""
