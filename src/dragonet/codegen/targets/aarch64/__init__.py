"""AArch64 with the AAPCS64 convention."""

from dragonet.codegen.targets.aarch64.frame_code import AArch64

TARGET = AArch64()
