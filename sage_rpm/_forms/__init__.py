"""The results that users ask for, each written once over the seam of the engines."""
