"""The walk over Theorem 3, the kernel that measures it, and its inverse."""
