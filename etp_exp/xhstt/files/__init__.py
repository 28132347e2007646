"""XHSTT's XML: archives, the instances in them, and their solutions."""
