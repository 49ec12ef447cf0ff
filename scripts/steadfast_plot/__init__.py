"""Pictures of steadfast's results."""
