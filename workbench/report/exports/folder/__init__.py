"""Result folders: what goes into one, and how it is written and read again."""
