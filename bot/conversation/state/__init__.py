"""What must outlive the process: results, buttons, each person's context, and who is allowed."""
