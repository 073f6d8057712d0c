"""The messages of the API, generated from its proto files when the package is built."""
