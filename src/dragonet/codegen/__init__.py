"""From SSA form to assembly."""
