"""Run by Alembic, on the connection that `StateDatabase` hands over."""

from alembic import context

# Test collection imports this file too, with no migration under way.
if hasattr(context, "config"):
    context.configure(connection=context.config.attributes["connection"], render_as_batch=True)
    with context.begin_transaction():
        context.run_migrations()
