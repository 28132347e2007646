"""What `auto` runs on a `University`. docs/algorithms/auto_itc2019.md describes it."""
