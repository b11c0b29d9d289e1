"""Where solves run: here, on threads, or on an executor's workers."""
