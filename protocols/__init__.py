"""Messages, and the state machines that say which may follow which. They know no strategy."""
