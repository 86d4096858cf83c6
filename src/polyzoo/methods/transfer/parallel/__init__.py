"""Sweeps that are split into shards, on threads, through the disk or on a cluster; and their checkpoints."""
