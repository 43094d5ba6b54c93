"""What a code's graph says about its decoding."""
