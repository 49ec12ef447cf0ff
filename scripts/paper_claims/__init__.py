"""The studies behind docs/papers.md, one module for each paper. scripts/papers.py runs them."""
