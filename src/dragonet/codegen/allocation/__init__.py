"""From temporaries to registers and frame slots. Start at `allocator`, then `frames`."""
