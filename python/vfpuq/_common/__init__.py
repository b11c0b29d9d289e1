"""What every layer uses: argument checks, arrays, errors, progress bars and thread limits."""
