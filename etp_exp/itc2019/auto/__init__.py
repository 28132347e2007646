"""What `auto` runs on a `University`. docs/itc2019.md describes the method."""
