"""The isomers of a formula as a user gets them: an iterator, a file or a folder."""
