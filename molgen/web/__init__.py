"""`serve`: the web page, its server, and the jobs that answer its requests."""
