"""The recognisers that are compared, each behind the few calls that the tasks make."""
