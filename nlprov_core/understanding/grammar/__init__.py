"""Stage 2: mentions combine into phrases, and a beam picks sequences of phrases."""
