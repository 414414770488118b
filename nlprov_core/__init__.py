"""Ask a database in English and see why each answer is an answer."""
