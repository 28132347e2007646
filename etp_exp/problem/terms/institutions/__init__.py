"""The terms of an institution's sheets `limits` and `preferences`."""
