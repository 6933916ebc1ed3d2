"""What the jobs return, as types, and their JSON."""
