"""Puts the embedding model in the local cache, so that tests need no network."""

import os
import sys

from nlprov_core.english.embeddings import MODEL, fetch_model

if __name__ == "__main__":
    try:
        fetch_model()
    except Exception as error:
        print(f"Could not download {MODEL} from huggingface.co: {error}", file=sys.stderr)
        if os.environ.get("CI"):
            sys.exit(1)
        print("Going on without it; fewer wordings will be understood.", file=sys.stderr)
