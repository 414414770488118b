"""What a database holds, in words: things, links, labels and stored values."""
