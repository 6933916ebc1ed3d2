"""Files for other programs, and result folders."""
