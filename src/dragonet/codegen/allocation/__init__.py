"""From temporaries to registers and frame slots."""
