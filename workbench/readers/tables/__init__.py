"""Tables in any form of file, as rows of levels or as atomic terms."""
