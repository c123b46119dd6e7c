"""The compiled loops of the search for plain lines."""
