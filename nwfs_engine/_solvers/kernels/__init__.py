"""What all compiled loops share. Each is a free function over arrays that allocates nothing."""
