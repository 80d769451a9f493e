"""From SSA form to machine instructions over temporaries. Start at `selector`."""
