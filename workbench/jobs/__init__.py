"""One module for each command: a problem in, a typed result out."""
