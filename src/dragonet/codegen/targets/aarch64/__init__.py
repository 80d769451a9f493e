"""AArch64 with the AAPCS64 convention."""
