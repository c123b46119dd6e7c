"""Compiled inner loops: free functions over arrays that allocate nothing and return in moments."""
