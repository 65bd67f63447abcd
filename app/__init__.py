"""Enhanced cross Z-complementary sets."""
