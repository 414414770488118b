"""`nlprov eval`: accuracy on questions whose SQL the owner knows."""
