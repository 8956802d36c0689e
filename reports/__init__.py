"""Results as people and other programs meet them: the run folder, tables and the conversation in words."""
