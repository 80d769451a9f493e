"""x86-64 with the System V convention, in AT&T syntax."""

from dragonet.codegen.targets.x86_64.frame_code import X86

TARGET = X86()
