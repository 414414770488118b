"""The Telegram front end: who may speak, and how replies keep within its limits."""
