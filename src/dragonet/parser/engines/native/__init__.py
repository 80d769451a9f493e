"""The native engine: one C extension that runs the tables of any grammar. Start with engine.h."""
