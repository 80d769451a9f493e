"""What every layer needs and none is about: files, the cache, deep walks, tables, pictures."""
