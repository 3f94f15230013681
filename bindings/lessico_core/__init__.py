"""The C core on the host. Private to Lessico: programs use the `lessico` package.

Every array is checked for type, shape and range here, before its address crosses into C.
"""
