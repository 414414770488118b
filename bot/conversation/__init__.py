"""Turns a message or a press into a reply with buttons. It knows no front end."""
