"""The front ends: a Telegram bot, a terminal chat and the `nlprov` command.

The command, its settings and the state it stores are public. These modules are not.
"""
