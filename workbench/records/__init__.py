"""What the jobs return, as types; their JSON; and result folders."""
