"""What a solution implies: its states, their errors, what it does not fix, and how its integrals run."""
