"""Facts about English that hold on any database."""
