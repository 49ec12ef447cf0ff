"""The command `steadfast optimize`."""
