"""What importing the package does: check the build, start Sage, and add methods to matrices."""
