"""Tables in any form of file. What all share lies here, and each kind of table has a folder."""
