"""Private. One proof per file, grouped by where it comes from. Users reach them through `karpcheck.entry`."""
