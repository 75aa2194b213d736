"""The `blockfem` command."""
