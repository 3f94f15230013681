"""Live audio: from a microphone or a pipe, to the recogniser or into a corpus."""
