"""Reading users' files: lists, tables, molfiles and settings."""
