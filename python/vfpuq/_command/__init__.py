"""The `vfpuq` command."""
