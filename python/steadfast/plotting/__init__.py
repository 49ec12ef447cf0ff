"""Pictures of steadfast's results, and the readers of its files and of measured data."""
